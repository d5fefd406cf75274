import { firstLineOf } from '../../diagnostics/diagnostic';
import { readText } from '../../files/facts';
import type { HostDescription } from '../../hosts/shared/describe';
import type { Script } from '../../rewriting/text/transform';
import { scriptsOf } from '../components/scripts';
import type { LoadedConfig } from '../config/config-files';
import type { PluginInstance } from '../config/plugin-instances';
import { callerFor, HOSTS, type HostName } from '../host-names';
import { babelCompiler } from './babel';
import { compileAndInfer } from './inferring';
import type { Compiler, CompileResult, CompilerSettings } from './result';
import { textCompiler } from './text';

/** A configuration may have the Babel plugin for one library and the bundler's plugin for another. */
function both(first: Compiler, second: Compiler): Compiler {
  return {
    optionsFor: async (filename) => [...(await first.optionsFor(filename)), ...(await second.optionsFor(filename))],
    resolverOptionsFor: first.resolverOptionsFor,
    async compile(script, added): Promise<CompileResult> {
      const [one, other] = [await first.compile(script, added), await second.compile(script, added)];
      if (one.kind !== 'compiled') return one.kind === 'failed' ? one : other;
      if (other.kind !== 'compiled') return other.kind === 'failed' ? other : one;
      const known = new Set(one.report.libraries.map(({ libraryName }) => libraryName));
      one.report.libraries.push(...other.report.libraries.filter(({ libraryName }) => !known.has(libraryName)));
      one.report.warnings.push(...other.report.warnings);
      return { ...one, options: [...one.options, ...other.options] };
    },
  };
}

/** Under babel-jest, the plugin asks Jest's resolver as the test runs. Other tools keep theirs from Babel. */
export const descriptionUnderBabel = (host: HostName, config: LoadedConfig | undefined): HostDescription | undefined =>
  host === 'jest' ? HOSTS.jest.describe(config?.value, config?.directory ?? process.cwd()) : undefined;

/** Each instance runs as it does in a build: the Babel plugin in Babel, and the others on the source text. */
export function compilerFor(
  instances: readonly PluginInstance[],
  settings: CompilerSettings,
): { compiler: Compiler; caller?: string } {
  const { host, env, directory } = settings;
  const { describe } = HOSTS[host];
  const onText = instances.filter(({ kind }) => kind !== 'babel');
  const inBabel = instances.filter((instance) => !onText.includes(instance));
  const text = onText.length ? textCompiler(onText, settings, describe) : undefined;
  if (text && !inBabel.length) return { compiler: text };
  const caller = callerFor(settings);
  const babel = babelCompiler(
    caller,
    env,
    { instances: inBabel, directory },
    descriptionUnderBabel(host, settings.hostConfig),
  );
  return { compiler: text ? both(text, babel) : babel, caller };
}

/** One result for each script in the file. */
export async function compileFile(compiler: Compiler, path: string): Promise<CompileResult[]> {
  let scripts: Script[];
  try {
    scripts = scriptsOf(readText(path), path);
  } catch (error) {
    return [{ kind: 'failed', message: firstLineOf(error).replace(`, open '${path}'`, ''), position: undefined }];
  }
  const results: CompileResult[] = [];
  for (const script of scripts) results.push(await compileAndInfer(compiler, script));
  return results;
}
