import { DiagnosticError, firstTimeFilter, formatDiagnostic, type Diagnostic } from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import type { Host } from '../../targets/host';
import { oncePerFolder } from '../../text/host-resolution';
import { languageOf, SCRIPT, type Language } from '../../text/parse';
import { fileSelector } from '../../text/selection';
import { transformScript } from '../../text/transform';

/** What Rollup, Rolldown and Vite give their hooks as `this`. */
export interface PluginContext {
  addWatchFile(path: string): void;
  warn(log: object, position?: object): void;
  error(log: object, position?: object): never;
  resolve(source: string, importer: string, options: object): Promise<{ id: string; external?: unknown } | null>;
  /** Vite 6 and later. */
  environment?: { name: string; config: object };
}

export interface Request {
  context: PluginContext;
  libraryName: string;
  filename: string;
  isSsr: boolean;
}

export interface Adapter {
  hostFor(request: Request): Promise<Host>;
  jsxFactories(): unknown[];
  wantsMap(context: PluginContext): boolean;
}

export interface Hooks {
  buildStart(this: PluginContext): void;
  watchChange(): void;
  /** For scripts as they are written. */
  transformScripts: { filter: object; handler: Transform };
  /** For Vue files once compiled: until then, a name that only the template uses looks unused. */
  transformVue: { filter: object; handler: Transform };
}

type Transform = (this: PluginContext, code: string, id: string, options?: { ssr?: boolean }) => Promise<object | null>;

const logFor = (diagnostic: Diagnostic): object => ({ code: diagnostic.code, message: formatDiagnostic(diagnostic) });
const placeOf = ({ position }: Diagnostic): object | undefined =>
  position && { line: position.line, column: position.column - 1 };

/** A block of a Vue or HTML file has its extension at the end of the query. */
function scriptLanguage(id: string, filename: string): Language | undefined {
  if (/[?&]type=(?!script)/.test(id) && id.includes('?vue')) return undefined;
  const name = [filename, id].find((candidate) => SCRIPT.test(candidate));
  return name === undefined ? undefined : languageOf(name);
}

export function rollupHooks(options: BundlerOptions, adapter: Adapter): Hooks {
  const { rules, warnings } = configureBundler(options, process.cwd());
  const isSelected = fileSelector(options, process.cwd());
  const isFirstTime = firstTimeFilter();
  let once = oncePerFolder<Promise<Host>>();
  // Lets Rolldown skip the call into JavaScript.
  const filter = { code: new RegExp(rules.map(({ libraryName }) => libraryName.replace(/[^\w]/g, '\\$&')).join('|')) };

  const transformer = (languageFor: (id: string, filename: string) => Language | undefined): Transform =>
    async function (code, id, { ssr = false } = {}) {
      const filename = id.replace(/\?.*$/, '');
      const language = languageFor(id, filename);
      if (!language || id.startsWith('\0') || !isSelected(filename)) return null;
      const hostFor = (libraryName: string): Promise<Host> =>
        once(`${this.environment?.name ?? ssr}\0${libraryName}`, filename, () =>
          adapter.hostFor({ context: this, libraryName, filename, isSsr: ssr }),
        );
      try {
        const result = await transformScript(
          { code, filename, language, jsxFactories: adapter.jsxFactories() },
          rules,
          hostFor,
        );
        for (const path of result.watchFiles) this.addWatchFile(path);
        for (const warning of result.warnings.filter(isFirstTime)) this.warn(logFor(warning), placeOf(warning));
        return result.edit
          ? { code: result.edit.code, map: adapter.wantsMap(this) ? result.edit.map(id) : null }
          : null;
      } catch (error) {
        if (error instanceof DiagnosticError) this.error(logFor(error.diagnostic), placeOf(error.diagnostic));
        throw error;
      }
    };

  return {
    buildStart(): void {
      once = oncePerFolder();
      for (const warning of warnings.filter(isFirstTime)) this.warn(logFor(warning));
    },
    watchChange(): void {
      once = oncePerFolder();
    },
    transformScripts: { filter, handler: transformer(scriptLanguage) },
    transformVue: {
      filter,
      handler: transformer((id, filename) =>
        filename.endsWith('.vue') && !/[?&](type=|raw|url)/.test(id) ? 'js' : undefined,
      ),
    },
  };
}
