import { withResolver } from '../../deciding/host';
import type { Diagnostic } from '../../diagnostics/diagnostic';
import { transformerScopeOf } from '../../hosts/jest/describe';
import type { DescribeHost } from '../../hosts/shared/describe';
import { AsyncResolver } from '../../hosts/shared/async-resolver';
import { withoutRootDirTag } from '../../hosts/jest/options';
import { currentProject } from '../../hosts/shared/current-project';
import { configureBundler } from '../../options/bundler-options';
import type { Rule } from '../../options/rule';
import type { FileSelection } from '../../options/types';
import { parseOrThrow } from '../../rewriting/text/parse';
import { fileSelector } from '../../rewriting/text/selection';
import { transformScript, type Script } from '../../rewriting/text/transform';

import { withoutHostOptions } from '../config/bare-options';
import type { PluginInstance } from '../config/plugin-instances';
import {
  brokenConfiguration,
  failure,
  type CompileError,
  type CompileResult,
  type Compiler,
  type CompilerSettings,
} from './result';

interface ConfiguredInstance {
  options: unknown;
  rules: Rule[];
  warnings: Diagnostic[];
  selects(filename: string): boolean;
}

function configured(
  { kind, options }: PluginInstance,
  { host, directory, hostConfig }: CompilerSettings,
  added?: object,
): ConfiguredInstance {
  const scope = transformerScopeOf(hostConfig?.value, options);
  const root = scope?.rootDir ?? directory;
  try {
    const given = kind === 'jest' ? withoutRootDirTag(options) : options;
    const own = { ...withoutHostOptions(given), ...added };
    const isSelected = fileSelector((given ?? {}) as FileSelection, root);
    return {
      options: own,
      ...configureBundler(own, root, {}, ['jest', 'vitest', 'node'].includes(host)),
      selects: (filename) => isSelected(filename) && (scope?.holds(filename) ?? true),
    };
  } catch (error) {
    throw brokenConfiguration(error);
  }
}

/** The plugin passes over a file that does not parse, and leaves the error to its host. Here there is none. */
function syntaxErrors({ code, language }: Script): CompileError[] {
  try {
    parseOrThrow(code, language);
    return [];
  } catch (error) {
    return [error as CompileError];
  }
}

/** Compiles as the entry points for bundlers and for Jest do. */
export function textCompiler(
  instances: readonly PluginInstance[],
  settings: CompilerSettings,
  describe: DescribeHost,
): Compiler {
  const all = (added?: object): ConfiguredInstance[] =>
    currentProject().cached(instances, JSON.stringify([added]), () =>
      instances.map((instance) => configured(instance, settings, added)),
    );
  const applyingTo = (filename: string, added?: object): ConfiguredInstance[] =>
    all(added).filter(({ selects }) => selects(filename));
  const { hostOf, isReplaced } = describe(settings.hostConfig?.value, settings.hostConfig?.directory ?? process.cwd());
  const { resolve, settle } = new AsyncResolver(async (specifier) =>
    (await isReplaced?.(specifier)) ? false : undefined,
  );

  async function compile(script: Script, added?: object): Promise<CompileResult> {
    const { filename } = script;
    const applying = applyingTo(filename, added);
    if (!applying.length) return { kind: 'ignored' };
    const errors = syntaxErrors(script);
    if (errors.length) return failure(errors, filename);
    try {
      const { report } = await transformScript(
        currentProject(),
        { ...script, onlyReports: true },
        applying.flatMap(({ rules }) => rules),
        () => (isReplaced ? { ...withResolver(hostOf(filename), resolve), settle } : hostOf(filename)),
      );
      const warnings = [...applying.flatMap((instance) => instance.warnings), ...report.warnings];
      return { kind: 'compiled', report: { ...report, warnings }, options: applying.map(({ options }) => options) };
    } catch (error) {
      return failure([error as CompileError], filename);
    }
  }
  return {
    compile,
    resolverOptionsFor: (filename) => hostOf(filename).resolution.options,
    optionsFor: async (filename) => applyingTo(filename).map(({ options }) => options),
  };
}
