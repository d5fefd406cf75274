import type { ResolverOptions } from '../../resolve/resolver-options';
import type { Script } from '../components/scripts';
import type { LoadedConfig } from '../config/config-files';
import type { PluginInstance } from '../config/plugin-instances';
import { callerFor, type HostName } from '../host-names';
import { babelCompiler } from './babel';
import type { Outcome } from './outcome';

export interface Compiler {
  /** The options of each instance of the plugin that applies to the file. */
  optionsFor(filename: string): Promise<unknown[]>;
  /** How the host resolves the file's imports. */
  resolverOptionsFor(filename: string): ResolverOptions;
  /** Runs the plugin on one script of a file, and gives what it recorded. */
  compile(script: Script, filename: string): Promise<Outcome>;
}

export interface CompilerSettings {
  host: HostName;
  caller: string | undefined;
  env: string;
  /** The folder that relative paths in the options start from. */
  directory: string;
  hostConfig: LoadedConfig | undefined;
}

/** A configuration may have the Babel plugin for one library and the bundler's plugin for another. */
function both(first: Compiler, second: Compiler): Compiler {
  return {
    optionsFor: async (filename) => [...(await first.optionsFor(filename)), ...(await second.optionsFor(filename))],
    resolverOptionsFor: first.resolverOptionsFor,
    async compile(script, filename): Promise<Outcome> {
      const [one, other] = [await first.compile(script, filename), await second.compile(script, filename)];
      if (one.kind !== 'compiled') return one.kind === 'failed' ? one : other;
      if (other.kind !== 'compiled') return other.kind === 'failed' ? other : one;
      const known = new Set(one.report.libraries.map(({ libraryName }) => libraryName));
      one.report.libraries.push(...other.report.libraries.filter(({ libraryName }) => !known.has(libraryName)));
      one.report.warnings.push(...other.report.warnings);
      return { ...one, options: [...one.options, ...other.options] };
    },
  };
}

/** Each instance runs as it does in a build: the Babel plugin in Babel, and the others on the source text. */
export function compilerFor(
  instances: readonly PluginInstance[],
  settings: CompilerSettings,
): { compiler: Compiler; caller?: string } {
  const { host, env, directory } = settings;
  const hasOwnEntry = host !== 'metro' && host !== 'node';
  const onText = instances.filter(({ kind }) => kind !== 'babel' && hasOwnEntry);
  const inBabel = instances.filter((instance) => !onText.includes(instance));
  const text = (): Compiler => (require('./text') as typeof import('./text')).textCompiler(onText, settings);
  if (!inBabel.length) return { compiler: text() };
  const caller = callerFor(settings);
  const babel = babelCompiler(caller, env, { instances: inBabel, directory });
  return { compiler: onText.length ? both(text(), babel) : babel, caller };
}
