import { basename, dirname, resolve } from 'node:path';
import { firstLineOf, messageOf, type Diagnostic } from '../../diagnostics/diagnostic';
import { LISTING } from '../../files/facts';
import { readConfigText } from '../../hosts/shared/load-config';
import { withSlashes } from '../../options/paths';
import type { HostName } from '../host-names';
import { withoutColour } from '../terminal';
import { instancesIn, type PluginInstance } from './plugin-instances';
import { isToolOf, TOOLS, usesWebpack, WEBPACK, type Tool } from './tools';

export interface ConfigFile {
  /** Relative to the working directory. */
  file: string;
  /** Unset when the name is not one that a known tool uses. */
  tool: Tool | undefined;
}

export interface LoadedConfig extends ConfigFile {
  /** The folder that relative paths in the options start from. */
  directory: string;
  value: unknown;
  instances: PluginInstance[];
  /** Why the file could not be evaluated. */
  error?: string;
}

const FOLDERS = ['config', 'build', 'webpack', 'config-overrides'];

export const namesIn = (folder: string): readonly string[] => LISTING.read(folder, '');

/** Empty for a file that cannot be read. */
export function configTextOf(file: string): string {
  try {
    return readConfigText(file);
  } catch {
    return '';
  }
}

const IS_SCRIPT = /\.[cm]?[jt]s$/;

/** A script that exports nothing is no configuration, and running it might start a build or a server. */
const isBuildScript = (file: string): boolean => IS_SCRIPT.test(file) && !/\bexports?\b/.test(configTextOf(file));

function configuresJest(file: string): boolean {
  try {
    return 'jest' in (JSON.parse(configTextOf(file)) as object);
  } catch {
    return false;
  }
}

/** Whether the file names this package as a plugin or transformer, and not in a comment or as a dependency. */
export function mentionsPlugin({ file }: ConfigFile): boolean {
  const name = basename(file) === 'package.json' ? /-on-demand\/jest"/ : /['"](babel-plugin-)?on-demand(\/\w+)?['"]/;
  return name.test(configTextOf(file).replace(/^\s*\/\/.*/gm, ''));
}

/** The configuration files of known tools in the working directory, the likeliest first. */
function configFilesHere(): ConfigFile[] {
  const files = [...namesIn('.'), ...FOLDERS.flatMap((folder) => namesIn(folder).map((name) => `${folder}/${name}`))];
  const isVariant = (file: string): number => Number(!/^\w+\.config\.\w+$/.test(file));
  files.sort((a, b) => isVariant(a) - isVariant(b));
  return TOOLS.flatMap((tool) => files.filter((file) => tool.files.test(file)).map((file) => ({ file, tool }))).filter(
    ({ file }) => (file === 'package.json' ? configuresJest(file) : !isBuildScript(file)),
  );
}

export function configFileNamed(file: string): ConfigFile {
  return { file, tool: TOOLS.find(({ files }) => files.test(withSlashes(file)) || files.test(basename(file))) };
}

/** A configuration is the project's code. It must not end the command, nor change the environment for the next one. */
async function isolated<Result>(action: () => Promise<Result>): Promise<Result> {
  const { exit } = process;
  const env = { ...process.env };
  process.exit = (code): never => {
    throw new Error(`It called process.exit(${code ?? ''})`);
  };
  try {
    return await action();
  } finally {
    process.exit = exit;
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
    Object.assign(process.env, env);
  }
}

async function loadConfig({ file, tool }: ConfigFile, envName: string): Promise<LoadedConfig> {
  const path = resolve(file);
  const directory = usesWebpack(tool) ? process.cwd() : dirname(path);
  const loaded: LoadedConfig = { file, tool, directory, value: undefined, instances: [] };
  try {
    await isolated(async () => {
      if (isBuildScript(path)) return;
      loaded.value = await (tool ?? WEBPACK).load(path, envName);
      loaded.instances = await instancesIn(loaded.value, dirname(path), envName);
    });
  } catch (error) {
    // Jest puts the cause under a heading, as in "● Validation Error:".
    loaded.error = firstLineOf(withoutColour(messageOf(error)).replace(/^● (.*):\s+/, '$1: '));
  }
  if (!loaded.instances.length && IS_SCRIPT.test(path) && mentionsPlugin(loaded)) {
    const { instancesWrittenIn } = require('./written-instances') as typeof import('./written-instances');
    loaded.instances = instancesWrittenIn(path, dirname(path));
  }
  return loaded;
}

/** The tools' configurations in the working directory. Each is evaluated at most once, and only when it is asked for. */
export class ProjectConfigs {
  readonly files = configFilesHere();
  private readonly loaded = new Map<string, LoadedConfig>();

  constructor(private readonly envName: string) {}

  async load(config: ConfigFile): Promise<LoadedConfig> {
    const path = resolve(config.file);
    const loaded = this.loaded.get(path) ?? (await loadConfig(config, this.envName));
    this.loaded.set(path, loaded);
    return loaded;
  }

  /** The likeliest configuration of this host, or without a host, of any. Vitest falls back on Vite's. */
  async forHost(host: HostName | undefined): Promise<LoadedConfig | undefined> {
    const config = this.files.find(({ tool }) => isToolOf(host, tool));
    return config ? this.load(config) : host === 'vitest' ? this.forHost('vite') : undefined;
  }

  /** One for each configuration that was asked for and did not load. */
  get warnings(): Diagnostic[] {
    return [...this.loaded.values()]
      .filter(({ error }) => error)
      .map(({ file, error }) => ({
        code: 'config-not-loaded',
        message: `${file} did not load: ${error}.`,
        hint: 'Its aliases and externals are not taken into account.',
      }));
  }
}
