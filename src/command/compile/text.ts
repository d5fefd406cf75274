import { sep } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic';
import { withoutRootDirTag } from '../../hosts/jest/options';
import { currentProject } from '../../hosts/shared/current-project';
import { configureBundler } from '../../options/bundler-options';
import type { Rule } from '../../options/rule';
import type { FileSelection } from '../../options/types';
import { languageOf, parseOrThrow } from '../../rewriting/text/parse';
import { fileSelector } from '../../rewriting/text/selection';
import { transformScript } from '../../rewriting/text/transform';
import type { Script } from '../components/scripts';
import { withoutHostOptions } from '../config/bare-options';
import { jestProjectsOf } from '../config/jest-projects';
import type { PluginInstance } from '../config/plugin-instances';
import type { Compiler, CompilerSettings } from './compiler';
import { hostFromConfig } from './host-from-config';
import { brokenConfiguration, failure, type CompileError, type Outcome } from './outcome';

interface Configured {
  options: unknown;
  rules: Rule[];
  warnings: Diagnostic[];
  selects(filename: string): boolean;
}

function configured({ kind, options }: PluginInstance, { directory, hostConfig }: CompilerSettings): Configured {
  const isOurs = ([, , given]: [string, string, unknown]): boolean => given === options;
  const project = jestProjectsOf(hostConfig).find(({ transform }) => transform?.some(isOurs));
  const root = project?.rootDir ?? directory;
  try {
    const given = kind === 'jest' ? withoutRootDirTag(options) : options;
    const own = withoutHostOptions(given);
    const isSelected = fileSelector((given ?? {}) as FileSelection, root);
    // Jest gives a file to the first transformer whose pattern matches it.
    const isTransformed = (filename: string): boolean =>
      !project ||
      (filename.startsWith(root + sep) &&
        project.transform?.find(([pattern]) => new RegExp(pattern).test(filename))?.[2] === options);
    return {
      options: own,
      ...configureBundler(own, root),
      selects: (filename) => isSelected(filename) && isTransformed(filename),
    };
  } catch (error) {
    throw brokenConfiguration(error);
  }
}

/** The plugin passes over a file that does not parse, and leaves the error to its host. Here there is none. */
function syntaxErrors({ code, extension }: Script): CompileError[] {
  try {
    parseOrThrow(code, languageOf(extension));
    return [];
  } catch (error) {
    return [error as CompileError];
  }
}

/** Compiles as the entry points for bundlers and for Jest do. */
export function textCompiler(instances: readonly PluginInstance[], settings: CompilerSettings): Compiler {
  const all = instances.map((instance) => configured(instance, settings));
  const applyingTo = (filename: string): Configured[] => all.filter(({ selects }) => selects(filename));
  const hostFor = hostFromConfig(settings);

  async function compile(script: Script, filename: string): Promise<Outcome> {
    const applying = applyingTo(filename);
    if (!applying.length) return { kind: 'ignored' };
    const errors = syntaxErrors(script);
    if (errors.length) return failure(errors, filename);
    try {
      const { report } = await transformScript(
        currentProject(),
        { code: script.code, filename, language: languageOf(script.extension), onlyReports: true },
        applying.flatMap(({ rules }) => rules),
        (specifier) => hostFor(specifier, filename),
      );
      const warnings = [...applying.flatMap((instance) => instance.warnings), ...report.warnings];
      return { kind: 'compiled', report: { ...report, warnings }, options: applying.map(({ options }) => options) };
    } catch (error) {
      return failure([error as CompileError], filename);
    }
  }
  return {
    compile,
    resolverOptionsFor: (filename) => hostFor('', filename).resolution.options,
    optionsFor: async (filename) => applyingTo(filename).map(({ options }) => options),
  };
}
