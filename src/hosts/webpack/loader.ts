import { matchRule } from '../../deciding/match-rule';
import {
  DiagnosticError,
  firstTimeFilter,
  formatDiagnostic,
  PACKAGE_NAME,
  type Diagnostic,
} from '../../diagnostics/diagnostic';
import { composeMaps } from '../../rewriting/text/input-map';
import { languageOf } from '../../rewriting/text/parse';
import { transformScript, type AsyncHost } from '../../rewriting/text/transform';
import type { HostAnswers } from '../shared/async-resolver';
import { currentProject } from '../shared/current-project';
import type { LoaderContext } from './compiler';
import { configure } from './configured';
import { loaderHost } from './loader-host';
import type { LoaderOptions } from './loader-options';
import { send, type Answered } from './messages';

interface Build {
  isFirstTime(warning: Diagnostic): boolean;
  /** By layer, and apart for the catch-all. */
  answers: Map<string, HostAnswers>;
}

const builds = new Map<number, Build>();
/** A worker is not told when a build ends. Forgetting one too early only repeats its work. */
const BUILDS_KEPT = 8;

/** Each worker has caches of its own, so it is the loader that notices a new build. */
function buildWith(id: number): Build {
  let build = builds.get(id);
  if (build) return build;
  currentProject().invalidate();
  builds.set(id, (build = { isFirstTime: firstTimeFilter(), answers: new Map() }));
  for (const old of [...builds.keys()].slice(0, -BUILDS_KEPT)) builds.delete(old);
  return build;
}

function errorFor(diagnostic: Diagnostic, filename: string): Error {
  const { position } = diagnostic;
  const error = new Error(
    `[${PACKAGE_NAME}] ${filename}${position ? `:${position.line}:${position.column}` : ''}: ${formatDiagnostic(diagnostic)}`,
  );
  // The hosts print the stack, which here would only hide the message.
  return Object.assign(error, { stack: '', hideStack: true });
}

async function run(context: LoaderContext, content: Buffer, inputMap: unknown): Promise<[string, unknown] | undefined> {
  const { resourcePath: filename } = context;
  const options = configure(context.query as LoaderOptions);
  const { isScript, buildId, layer } = await send(context, 'describe');
  if (!isScript) return undefined;

  const build = buildWith(buildId);
  const answers = new Map<string, Answered>();
  const hostFor = (specifier: string): AsyncHost | undefined => {
    const isCatchAll = matchRule(options.rules, specifier)?.matchedBy === 'catch-all';
    if (options.applies === 'catch-all' && !isCatchAll) return undefined;
    const shared: HostAnswers = build.answers.get(`${isCatchAll}${layer}`) ?? new Map();
    build.answers.set(`${isCatchAll}${layer}`, shared);
    return loaderHost(context, options, { specifier, isCatchAll }, shared, answers);
  };
  const { edit, warnings, dependencies } = await transformScript(
    currentProject(),
    { code: content.toString(), filename, language: languageOf(filename) },
    options.rules,
    hostFor,
  );
  for (const path of dependencies.files) context.addDependency(path);
  for (const path of dependencies.missing) context.addMissingDependency?.(path);
  if (answers.size) await send(context, 'remember', [...answers.values()]);
  for (const warning of warnings.filter(build.isFirstTime)) context.emitWarning(errorFor(warning, filename));
  return edit && [edit.code, context.sourceMap ? composeMaps(edit.map(filename), inputMap) : undefined];
}

function loader(this: LoaderContext, content: Buffer, inputMap: unknown, meta: unknown): void {
  const done = this.async();
  run(this, content, inputMap).then(
    (edited) => (edited ? done(null, ...edited) : done(null, content, inputMap, meta)),
    (error: unknown) => done(error instanceof DiagnosticError ? errorFor(error.diagnostic, this.resourcePath) : error),
  );
}
// Decoding a script that is only copied, as an asset, would drop its byte order mark and spoil other encodings.
loader.raw = true;

export = loader;
