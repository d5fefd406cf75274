import { dirname } from 'node:path';
import {
  DiagnosticError,
  firstTimeFilter,
  formatDiagnostic,
  PACKAGE_NAME,
  type Diagnostic,
} from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import type { Rule } from '../../options/rule';
import type { Host } from '../../targets/host';
import { resolverOptionsLeadingTo } from '../../text/host-resolution';
import { composeMaps } from '../../text/input-map';
import { fingerprintOf, type LoaderOptions } from './loader-options';
import { languageOf } from '../../text/parse';
import { transformScript } from '../../text/transform';

interface LoaderContext {
  resourcePath: string;
  sourceMap?: boolean;
  _compilation?: object;
  _module?: { type?: string };
  getOptions(): LoaderOptions;
  getResolve(options: object): (directory: string, request: string) => Promise<string | false | undefined>;
  addDependency(path: string): void;
  emitWarning(warning: Error): void;
  async(): (error: unknown, code?: string, map?: unknown, meta?: unknown) => void;
}

const rulesByOptions = new WeakMap<LoaderOptions, Rule[]>();
const warningFilters = new WeakMap<object, (warning: Diagnostic) => boolean>();

function rulesOf(options: LoaderOptions): Rule[] {
  let rules = rulesByOptions.get(options);
  if (rules) return rules;
  if (fingerprintOf(options.libraries) !== options.fingerprint) {
    throw new DiagnosticError({
      code: 'callback-lost',
      message: 'A function in the options was lost on the way to a worker loader.',
      hint: 'Give "customName" and "customStyleName" as templates, or as paths of modules.',
    });
  }
  rulesByOptions.set(options, (rules = configureBundler(options.libraries, options.directory).rules));
  return rules;
}

function errorFor(diagnostic: Diagnostic, filename: string): Error {
  const { position } = diagnostic;
  const error = new Error(
    `[${PACKAGE_NAME}] ${filename}${position ? `:${position.line}:${position.column}` : ''}: ${formatDiagnostic(diagnostic)}`,
  );
  // The hosts print the stack, which here would only hide the message.
  return Object.assign(error, { stack: '', hideStack: true });
}

async function run(context: LoaderContext, code: string, inputMap: unknown): Promise<[string, unknown] | undefined> {
  const { resourcePath: filename } = context;
  const options = context.getOptions();
  const hostFor = async (libraryName: string): Promise<Host> => {
    const entry = await context
      .getResolve({ dependencyType: 'esm' })(dirname(filename), libraryName)
      .catch(() => undefined);
    return {
      resolverOptions: resolverOptionsLeadingTo(entry || undefined, [options.resolverOptions], libraryName, filename),
      emitsEsm: true,
    };
  };
  const { edit, warnings, watchFiles } = await transformScript(
    { code, filename, language: languageOf(filename) },
    rulesOf(options),
    hostFor,
  );
  for (const path of watchFiles) context.addDependency(path);

  const owner = context._compilation ?? rulesByOptions;
  const isFirstTime = warningFilters.get(owner) ?? firstTimeFilter();
  warningFilters.set(owner, isFirstTime);
  for (const warning of warnings.filter(isFirstTime)) context.emitWarning(errorFor(warning, filename));
  return edit && [edit.code, context.sourceMap ? composeMaps(edit.map(filename), inputMap) : undefined];
}

function loader(this: LoaderContext, code: string, inputMap: unknown, meta: unknown): void {
  const done = this.async();
  // A script that is imported as text stays as it is.
  if (this._module?.type?.startsWith('asset')) return done(null, code, inputMap, meta);
  run(this, code, inputMap).then(
    (edited) => (edited ? done(null, ...edited) : done(null, code, inputMap, meta)),
    (error: unknown) => done(error instanceof DiagnosticError ? errorFor(error.diagnostic, this.resourcePath) : error),
  );
}

export = loader;
