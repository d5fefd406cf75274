import { readFileSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { DiagnosticError, firstTimeFilter, formatDiagnostic, type Diagnostic } from '../../diagnostics/diagnostic';
import { configureEsbuild } from '../../options/bundler-options';
import type { EsbuildOptions } from '../../options/types';
import type { Host } from '../../targets/host';
import { hostFromOptions, type ResolutionOptions } from './host';
import { reviseLoadsOf, type LoadResult, type Neighbour } from './other-plugins';
import { oncePerFolder, resolverOptionsLeadingTo } from '../../text/host-resolution';
import { composeMaps, linkedMap } from '../../text/input-map';
import { languageOf, SCRIPT, type Language } from '../../text/parse';
import { fileSelector } from '../../text/selection';
import { withoutBom } from '../../text/source-text';
import { transformScript } from '../../text/transform';

interface BuildOptions extends ResolutionOptions {
  absWorkingDir?: string;
  jsxFactory?: string;
  jsxFragment?: string;
  loader?: Record<string, string>;
  plugins?: Neighbour[];
  sourcemap?: unknown;
  stdin?: { contents: string | Uint8Array; resolveDir?: string; sourcefile?: string; loader?: string };
}

interface Build {
  initialOptions: BuildOptions;
  onStart(callback: () => LoadResult): void;
  onEnd(callback: () => LoadResult): void;
  onLoad(
    options: { filter: RegExp; namespace: string },
    callback: (file: { path: string; with?: { type?: string } }) => Promise<LoadResult | undefined>,
  ): void;
  resolve(path: string, options: object): Promise<{ path: string }>;
}

const LANGUAGES: Record<string, Language | undefined> = { js: 'js', jsx: 'js', ts: 'ts', tsx: 'tsx' };

function messageFor(diagnostic: Diagnostic, file?: string, code = ''): object {
  const { position } = diagnostic;
  const lineText = position && withoutBom(code).split(/\r\n?|\n/, position.line)[position.line - 1];
  // esbuild counts columns in bytes.
  const location = position && {
    file,
    line: position.line,
    column: Buffer.byteLength(lineText?.slice(0, position.column - 1) ?? ''),
    lineText,
  };
  return { id: diagnostic.code, text: formatDiagnostic(diagnostic), location };
}

export function esbuildPlugin(options: EsbuildOptions): { name: string; setup(build: object): Promise<void> } {
  const configuration = configureEsbuild(options, process.cwd());

  async function setup(build: Build): Promise<void> {
    const { initialOptions } = build;
    const directory = initialOptions.absWorkingDir ?? process.cwd();
    const isSelected = fileSelector(options, directory);
    const waitingWarnings: object[] = [];
    let isFirstTime = firstTimeFilter();
    let once = oncePerFolder<Promise<Host>>();

    const hostFor = (libraryName: string, filename: string): Promise<Host> =>
      once(libraryName, filename, async () => {
        const host = hostFromOptions(initialOptions, libraryName);
        const { path } = await build.resolve(libraryName, {
          kind: 'import-statement',
          importer: filename,
          resolveDir: dirname(filename),
        });
        return {
          ...host,
          resolverOptions: resolverOptionsLeadingTo(path, [host.resolverOptions], libraryName, filename),
        };
      });

    async function load(
      code: string,
      filename: string,
      language: Language,
      host: (libraryName: string) => Host | Promise<Host>,
    ): Promise<LoadResult> {
      try {
        const jsxFactories = [initialOptions.jsxFactory, initialOptions.jsxFragment];
        const { edit, warnings, watchFiles } = await transformScript(
          { code, filename, language, jsxFactories },
          configuration.rules,
          host,
        );
        const loaded = {
          watchFiles,
          warnings: warnings.filter(isFirstTime).map((warning) => messageFor(warning, filename, code)),
        };
        if (!edit) return loaded;
        const map = initialOptions.sourcemap
          ? composeMaps(edit.map(basename(filename)), linkedMap(code, filename))
          : undefined;
        const comment = map
          ? `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}\n`
          : '';
        return { ...loaded, contents: edit.code + comment, loader: 'default' };
      } catch (error) {
        if (error instanceof DiagnosticError)
          return { errors: [messageFor(error.diagnostic, filename, code)], watchFiles: [filename] };
        throw error;
      }
    }

    // No hook sees standard input, and `build.resolve` does not work yet.
    const { stdin } = initialOptions;
    const stdinLanguage = stdin && LANGUAGES[stdin.loader ?? 'js'];
    let fromStdin: LoadResult = {};
    if (stdin && stdinLanguage) {
      const filename = resolve(directory, stdin.resolveDir ?? '', basename(stdin.sourcefile ?? '<stdin>'));
      fromStdin = await load(Buffer.from(stdin.contents).toString(), filename, stdinLanguage, (name) =>
        hostFromOptions(initialOptions, name),
      );
      if (fromStdin.contents !== undefined) initialOptions.stdin = { ...stdin, contents: fromStdin.contents };
    }

    build.onStart(() => {
      isFirstTime = firstTimeFilter();
      once = oncePerFolder();
      return {
        errors: fromStdin.errors,
        warnings: [...configuration.warnings.map((warning) => messageFor(warning)), ...(fromStdin.warnings ?? [])],
      };
    });

    build.onLoad(
      { filter: options.filter ?? SCRIPT, namespace: options.namespace ?? 'file' },
      async ({ path, with: attributes }) => {
        const loader = initialOptions.loader?.[extname(path)];
        const language = loader ? LANGUAGES[loader] : SCRIPT.test(path) ? languageOf(path) : undefined;
        const code = language && !attributes?.type && isSelected(path) ? readIfPresent(path) : undefined;
        const loaded =
          language && code !== undefined ? await load(code, path, language, (name) => hostFor(name, path)) : {};
        if (loaded.contents !== undefined || loaded.errors) return loaded;
        // Any result would keep the file from the next plugin, so its warnings wait.
        waitingWarnings.push(...(loaded.warnings ?? []));
        return undefined;
      },
    );

    const plugins = initialOptions.plugins ?? [];
    reviseLoadsOf(plugins.slice(plugins.indexOf(plugin) + 1), initialOptions, async (path, result) => {
      const filename = path.replace(/\?.*$/, '');
      const language = LANGUAGES[result.loader ?? 'js'];
      if (!filename.endsWith('.vue') || !language || typeof result.contents !== 'string' || !isSelected(filename))
        return result;
      const {
        contents = result.contents,
        errors = [],
        warnings = [],
      } = await load(result.contents, filename, language, (name) => hostFor(name, filename));
      return {
        ...result,
        contents,
        errors: [...(result.errors ?? []), ...errors],
        warnings: [...(result.warnings ?? []), ...warnings],
      };
    });
    build.onEnd(() => ({ warnings: waitingWarnings.splice(0) }));
  }
  const plugin = { name: 'on-demand', setup: (build: object): Promise<void> => setup(build as Build) };
  return plugin;
}

/** A path that another plugin made up is that plugin's to load. */
function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}
