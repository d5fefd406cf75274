import { readFileSync } from 'node:fs';
import { firstLineOf } from '../../diagnostics/diagnostic';
import type { Script } from '../../rewriting/text/transform';
import { scriptsOf } from '../components/scripts';
import type { PluginInstance } from '../config/plugin-instances';
import { callerFor, HOSTS } from '../host-names';
import { babelCompiler } from './babel';
import type { Compiler, CompileResult, CompilerSettings } from './result';
import { textCompiler } from './text';

/** A configuration may have the Babel plugin for one library and the bundler's plugin for another. */
function both(first: Compiler, second: Compiler): Compiler {
  return {
    optionsFor: async (filename) => [...(await first.optionsFor(filename)), ...(await second.optionsFor(filename))],
    resolverOptionsFor: first.resolverOptionsFor,
    async compile(script): Promise<CompileResult> {
      const [one, other] = [await first.compile(script), await second.compile(script)];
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
  const { describe } = HOSTS[host];
  const onText = instances.filter(({ kind }) => kind !== 'babel' && describe);
  const inBabel = instances.filter((instance) => !onText.includes(instance));
  const text = describe && onText.length ? textCompiler(onText, settings, describe) : undefined;
  if (text && !inBabel.length) return { compiler: text };
  const caller = callerFor(settings);
  const babel = babelCompiler(caller, env, { instances: inBabel, directory });
  return { compiler: text ? both(text, babel) : babel, caller };
}

/** One result for each script in the file. */
export async function compileFile(compiler: Compiler, path: string): Promise<CompileResult[]> {
  let scripts: Script[];
  try {
    scripts = scriptsOf(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''), path);
  } catch (error) {
    return [{ kind: 'failed', message: firstLineOf(error).replace(`, open '${path}'`, ''), position: undefined }];
  }
  const results: CompileResult[] = [];
  for (const script of scripts) results.push(await compiler.compile(script));
  return results;
}
