import {
  DiagnosticError,
  formatDiagnostic,
  PACKAGE_NAME,
  placeOf,
  type Diagnostic,
} from '../../diagnostics/diagnostic';
import type { Project } from '../../project/project';
import { composeMaps } from '../../rewriting/text/input-map';
import { languageOf } from '../../rewriting/text/parse';
import type { AsyncHost, Script, Transformed } from '../../rewriting/text/transform';

/** What webpack, Rspack and Turbopack all give a loader. */
export interface BaseLoaderContext {
  resourcePath: string;
  sourceMap?: boolean;
  emitWarning(warning: Error): void;
  async(): (error: unknown, content?: string | Buffer, map?: unknown, meta?: unknown) => void;
}

/** A host is made for one specifier of one script. */
export interface HostUse {
  project: Project;
  script: Script;
  specifier: string;
  isCatchAll: boolean;
}

/** Adds to a bundler's host what a framework above the bundler does. */
export type AdaptHost<Settings> = (host: AsyncHost, use: HostUse, settings: Settings) => Promise<AsyncHost>;

/** Names a module that exports an `adaptHost`. It is plain data, since the loader may run in a worker. */
export interface HostAdapter {
  path: string;
  settings: object;
}

type Split<Context> = (context: Context, script: Script) => Promise<Pick<Transformed, 'edit' | 'warnings'> | undefined>;
type Loader<Context> = ((this: Context, content: Buffer, inputMap: unknown, meta: unknown) => void) & { raw: true };

function errorFor(diagnostic: Diagnostic, filename: string): Error {
  const place = placeOf(filename, diagnostic.position);
  // The hosts print the stack, which here would only hide the message.
  return Object.assign(new Error(`[${PACKAGE_NAME}] ${place}: ${formatDiagnostic(diagnostic)}`), {
    stack: '',
    hideStack: true,
  });
}

/** `split` gives undefined for a file that is to be left alone. */
export function createLoader<Context extends BaseLoaderContext>(split: Split<Context>): Loader<Context> {
  async function run(context: Context, content: Buffer, inputMap: unknown): Promise<[string, unknown] | undefined> {
    const { resourcePath: filename } = context;
    const script = { code: content.toString(), filename, language: languageOf(filename) };
    const { edit, warnings = [] } = (await split(context, script)) ?? {};
    for (const warning of warnings) context.emitWarning(errorFor(warning, filename));
    return edit && [edit.code, context.sourceMap ? composeMaps(edit.map(filename), inputMap) : undefined];
  }

  function loader(this: Context, content: Buffer, inputMap: unknown, meta: unknown): void {
    const done = this.async();
    run(this, content, inputMap).then(
      (edited) => (edited ? done(null, ...edited) : done(null, content, inputMap, meta)),
      (error: unknown) =>
        done(error instanceof DiagnosticError ? errorFor(error.diagnostic, this.resourcePath) : error),
    );
  }
  // Decoding a script that is only copied, as an asset, would drop its byte order mark and spoil other encodings.
  return Object.assign(loader, { raw: true as const });
}
