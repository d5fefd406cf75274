import type * as Babel from '@babel/core';
import { firstLineOf } from '../../diagnostics/diagnostic';
import type { FileReport } from '../../diagnostics/report';
import { callerNamed, describeCaller } from '../../hosts/babel/describe';
import { currentProject } from '../../hosts/shared/current-project';
import type { HostDescription } from '../../hosts/shared/describe';
import { isCatchAll } from '../../hosts/shared/driver';
import { syntaxesOf } from '../../modules/parse';
import { CommandError } from '../command-error';
import { withoutHostOptions } from '../config/bare-options';
import { rulesIn } from '../config/configured-rules';
import type { PluginInstance } from '../config/plugin-instances';
import { brokenConfiguration, failure, type CompileError, type Compiler } from './result';

type BabelApi = typeof Babel & {
  loadOptionsAsync(options: object): Promise<{ plugins: { key: string; options: unknown }[] } | null>;
};
type Plugin = (api: object, options: unknown, directory: string) => object;

/** The project's own Babel, since its plugins are written for that version. It is an optional peer, so there may be none. */
function findBabel(): string | undefined {
  try {
    return require.resolve('@babel/core', { paths: [process.cwd(), __dirname] });
  } catch {
    return undefined;
  }
}

export const isBabelInstalled = (): boolean => findBabel() !== undefined;

function loadBabel(): BabelApi {
  const file = findBabel();
  if (!file)
    throw new CommandError(
      'The command needs @babel/core to answer for a Babel configuration or for --caller, and it is not installed. Install it with: npm install --save-dev @babel/core. Or name the library with --library NAME and a bundler with --host NAME.',
    );
  try {
    return require(file) as BabelApi;
  } catch (error) {
    throw new CommandError(`@babel/core did not load: ${firstLineOf(error)}. Install it again, or use a newer Node.`);
  }
}

/** The project's Babel configuration, or these instances of the plugin alone. */
type BabelSource = { configFile?: string } | { instances: readonly PluginInstance[]; directory: string };

/** `description` is set for a host that checks each path as it runs, so that its own resolver has the last word. */
export function babelCompiler(
  callerName: string,
  envName: string,
  source: BabelSource = {},
  description?: HostDescription,
): Compiler {
  const given = 'instances' in source ? source : undefined;
  const babel = loadBabel();
  const caller = callerNamed(callerName);
  const shared: Babel.TransformOptions = { caller, envName, code: false, ast: false, highlightCode: false };
  const alone = (instances: readonly Omit<PluginInstance, 'kind'>[], directory: string): Babel.TransformOptions => {
    const plugins = instances.map(({ file = require.resolve('../../index'), options }) => {
      const plugin = require(file) as Plugin;
      const own = withoutHostOptions(options);
      return [(api: object): object => plugin(api, own, directory), own];
    });
    return { babelrc: false, configFile: false, plugins };
  };
  Object.assign(shared, given ? alone(given.instances, given.directory) : source);

  async function optionsFor(filename: string): Promise<unknown[]> {
    try {
      const loaded = await babel.loadOptionsAsync({ ...shared, filename });
      return (loaded?.plugins ?? []).filter(({ key }) => key === 'on-demand').map(({ options }) => options);
    } catch (error) {
      throw brokenConfiguration(error);
    }
  }

  const compile: Compiler['compile'] = async ({ code, language, filename }, added) => {
    const options = await optionsFor(filename);
    if (!options.length) return { kind: 'ignored' };
    const catchAll = options.filter((own) => rulesIn([own]).some(isCatchAll));
    const amended =
      added &&
      alone(
        catchAll.map((own) => ({ options: { ...(own as object), ...added } })),
        given?.directory ?? process.cwd(),
      );
    const errors: CompileError[] = [];
    // Another tool may compile syntax that the project's Babel is not set up for.
    for (const plugins of [...(given || added ? [] : [[]]), ...syntaxesOf(language)]) {
      try {
        // CommonJS and Astro's frontmatter may return from the top level.
        const parserOpts = { plugins, allowReturnOutsideFunction: true };
        const result = await babel.transformAsync(code, { ...shared, ...amended, filename, parserOpts });
        const report = (result?.metadata as { onDemand?: FileReport } | undefined)?.onDemand;
        return report ? { kind: 'compiled', report, options } : { kind: 'ignored' };
      } catch (error) {
        errors.push(error as CompileError);
        if ((error as CompileError).code !== 'BABEL_PARSE_ERROR') break;
      }
    }
    return failure(errors, filename);
  };
  const { hostOf } = description ?? describeCaller(currentProject(), callerName, process.cwd());
  return { compile, optionsFor, resolverOptionsFor: (filename) => hostOf(filename).resolution.options };
}
