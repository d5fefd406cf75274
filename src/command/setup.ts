import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { quote } from '../diagnostics/diagnostic';
import { withSlashes } from '../options/paths';
import { CommandError } from './command-error';
import { babelCompiler, isBabelInstalled } from './compile/babel';
import { compilerFor, descriptionUnderBabel } from './compile/compiler';
import type { Compiler } from './compile/result';
import { isBabelFile, underBabelConfiguration } from './config/babel-files';
import { bareOptions } from './config/bare-options';
import { configFileNamed, mentionsPlugin, ProjectConfigs, type LoadedConfig } from './config/config-files';
import type { PluginInstance } from './config/plugin-instances';
import { isToolOf } from './config/tools';
import type { Flags } from './flags';
import { callerFor, defaultEnvFor, hostOfCaller, type HostName } from './host-names';
import { firstOfEach } from './lists';

/** Where the options came from, and the host that the answers hold for. */
export interface SetupSummary {
  /** `babel`: the project's Babel configuration. `flag`: --library or --options. `none`: `{ auto: true }` is assumed. */
  source: 'babel' | 'file' | 'flag' | 'none';
  file?: string;
  host: HostName;
  /** Set when the plugin runs in Babel. */
  caller?: string;
  env: string;
  /** Further files that name the plugin, and were not used. */
  otherFiles: string[];
  /** The test runner that the project has a configuration for, if the answers are for another host. */
  testRunner?: HostName;
}

export interface Setup {
  compiler: Compiler;
  configuration: SetupSummary;
  configs: ProjectConfigs;
  /** The configuration of the host, if the project has one. */
  hostConfig?: LoadedConfig;
}

export const NO_CONFIGURATION = `No configuration here uses babel-plugin-on-demand. Add it to your bundler, or to .babelrc or babel.config.json:

  { "plugins": [["on-demand", { "libraryName": "my-library", "auto": true }]] }

If the options are somewhere else, pass that file with --config, or name the library with --library NAME.`;

const NAME_THE_LIBRARY = 'Name the library with --library NAME instead.';
const OPTIONS_FILE =
  'It has to be a tool\'s configuration that uses the plugin, or hold options such as { "libraryName": "my-library", "auto": true }.';

class SetupFinder {
  private readonly env: string;
  private readonly configs: ProjectConfigs;

  constructor(
    private readonly flags: Flags,
    private readonly filenames: readonly string[],
  ) {
    const { BABEL_ENV, NODE_ENV } = process.env;
    this.env = flags.env ?? (BABEL_ENV || NODE_ENV || defaultEnvFor(flags.host));
    // Every build tool sets this before it reads a configuration, and some presets throw without it.
    if (/^(development|production|test)$/.test(this.env)) process.env.NODE_ENV = this.env;
    else process.env.NODE_ENV ||= 'development';
    this.configs = new ProjectConfigs(this.env);
  }

  async find(): Promise<Setup> {
    const { config, library, host, options } = this.flags;
    if (options) return this.assume('flag', options);
    if (config !== undefined) return this.fromFile(config);
    if (library.length)
      return this.assume('flag', { libraries: library.map((libraryName) => ({ libraryName, auto: true })) });

    const ofHost = host && (await this.fromTools(host));
    if (ofHost) return ofHost;
    // A project that is built by another tool may have a Babel configuration that loads only under that tool.
    const [fromBabel] = await Promise.allSettled([this.fromBabel()]);
    const found = (fromBabel.status === 'fulfilled' && fromBabel.value) || (await this.fromTools());
    if (found) return found;
    if (fromBabel.status === 'rejected') throw fromBabel.reason;
    await this.refuseHiddenOptions();
    return this.assume('none', { auto: true });
  }

  private async fromBabel(configFile?: string, env = this.env): Promise<Setup | undefined> {
    const all = configFile ? this.filenames : underBabelConfiguration(this.filenames);
    if (!all.length) return undefined;
    // Another environment is tried only to give advice, for which one file of each folder will do.
    const filenames = env === this.env ? all : firstOfEach(all, dirname);
    const { flags, configs } = this;
    // Next runs Babel itself, and not through babel-loader.
    const caller = callerFor({
      ...flags,
      host: flags.host ?? configs.files.find(({ tool }) => tool?.framework)?.tool?.framework,
    });
    const host = flags.host ?? hostOfCaller(caller);
    const description = descriptionUnderBabel(host, host === 'jest' ? await configs.forHost(host) : undefined);
    const compiler = babelCompiler(caller, env, configFile ? { configFile: resolve(configFile) } : {}, description);
    for (const filename of filenames) {
      if (!(await compiler.optionsFor(filename)).length) continue;

      return this.setup(compiler, { source: configFile ? 'file' : 'babel', file: configFile, host, caller });
    }
    return undefined;
  }

  private async fromTools(host?: HostName): Promise<Setup | undefined> {
    for (const candidate of this.configs.files.filter(({ tool }) => isToolOf(host, tool))) {
      const loaded = await this.configs.load(candidate);
      if (loaded.instances.length) return this.fromInstances('file', loaded.instances, loaded);
    }
    return undefined;
  }

  private async fromFile(file: string): Promise<Setup> {
    if (!existsSync(file)) throw new CommandError(`The file ${quote(file)} does not exist. ${OPTIONS_FILE}`);
    const fromBabel = isBabelFile(basename(file)) && (await this.fromBabel(file));
    if (fromBabel) return fromBabel;
    const loaded = await this.configs.load(configFileNamed(file));
    const bare = bareOptions(loaded.value, Boolean(loaded.tool));
    const instances = loaded.instances.length ? loaded.instances : bare ? [bare] : [];
    if (instances.length) return this.fromInstances('file', instances, loaded);
    throw new CommandError(
      loaded.error && !isBabelFile(basename(file))
        ? `${quote(file)} did not load: ${loaded.error}. Mend it, or name the library with --library NAME instead.`
        : `No options for the plugin were found in ${quote(file)}. ${OPTIONS_FILE} ${NAME_THE_LIBRARY}`,
    );
  }

  /** To assume options for a project that has some of its own would give answers that are not true of it. */
  private async refuseHiddenOptions(): Promise<void> {
    const mentioning = this.configs.files.find(mentionsPlugin);
    if (mentioning) {
      const { file, error } = await this.configs.load(mentioning);
      const cause = error
        ? `it did not load: ${error}. Mend it, or`
        : `gives it no options in the ${quote(this.env)} environment. Choose another with --env, or`;
      throw new CommandError(`${quote(file)} names the plugin, but ${cause} name the library with --library NAME.`);
    }
    for (const env of ['production', 'test', 'development'].filter((name) => name !== this.env)) {
      if (await this.fromBabel(undefined, env).catch(() => undefined))
        throw new CommandError(
          `Babel uses the plugin in the ${quote(env)} environment, and not in ${quote(this.env)}. Pass --env ${env}.`,
        );
    }
  }

  private async assume(source: 'flag' | 'none', options: object): Promise<Setup> {
    const hostConfig = await this.configs.forHost(this.flags.host);
    // The entry points for bundlers need no Babel, which a project without options may not have.
    const fallback = source === 'none' || !isBabelInstalled() ? 'webpack' : undefined;
    const host = this.flags.host ?? hostConfig?.tool?.host ?? fallback;
    return this.fromInstances(source, [{ kind: host && !this.flags.caller ? 'bundler' : 'babel', host, options }]);
  }

  private async fromInstances(
    source: SetupSummary['source'],
    instances: readonly PluginInstance[],
    loaded?: LoadedConfig,
  ): Promise<Setup> {
    const { flags, env } = this;
    const framework = instances[0]?.host === loaded?.tool?.framework ? instances[0]?.host : undefined;
    const host =
      flags.host ??
      (flags.caller
        ? hostOfCaller(flags.caller)
        : (framework ?? loaded?.tool?.host ?? instances[0]?.host ?? 'webpack'));
    const hostConfig = loaded && (loaded.tool?.host ?? 'webpack') === host ? loaded : await this.configs.forHost(host);
    const directory = loaded?.directory ?? process.cwd();
    const { compiler, caller } = compilerFor(instances, { host, caller: flags.caller, env, directory, hostConfig });
    return { ...this.setup(compiler, { source, file: loaded && withSlashes(loaded.file), host, caller }), hostConfig };
  }

  private setup(compiler: Compiler, found: Omit<SetupSummary, 'env' | 'otherFiles'>): Setup {
    const { configs, env, flags } = this;
    const isChosen = flags.config !== undefined || flags.host !== undefined || found.source === 'flag';
    const others = isChosen ? [] : configs.files.filter((other) => other.file !== found.file && mentionsPlugin(other));
    const runners = configs.files.flatMap(({ tool }) =>
      tool?.host === 'jest' || tool?.host === 'vitest' ? tool.host : [],
    );
    const testRunner = flags.host || runners.some((host) => host === found.host) ? undefined : runners[0];
    return {
      compiler,
      configuration: { ...found, env, otherFiles: others.map(({ file }) => file), testRunner },
      configs,
    };
  }
}

/** Looks for the plugin's options. Babel may apply it to some files only, so it is asked about each of `filenames`. */
export const findSetup = (flags: Flags, filenames: readonly string[]): Promise<Setup> =>
  new SetupFinder(flags, filenames).find();
