import { join } from 'node:path';
import { JEST_RUNNER } from '../../hosts/jest/measure/runner';
import { installedPackage } from '../../hosts/shared/installed';
import { withoutFlags, type Runner } from '../../hosts/shared/measure/runner';
import { isOlder } from '../../hosts/shared/version';
import { VITEST_RUNNER } from '../../hosts/vite/vitest/measure/runner';
import { isRecord, isString } from '../../options/schema';
import type { Project } from '../../project/project';
import { CommandError } from '../command-error';
import type { ConfigFile } from '../config/config-files';
import type { HostName } from '../host-names';

/** How the project starts its tests. */
export interface Launch {
  runner: Runner;
  /** What follows `node`. */
  nodeFlags: string[];
  program: string;
  args: string[];
  env: Record<string, string>;
  /** The file that --config names. */
  config?: string;
  /** The script of package.json that this was taken from. */
  script?: string;
}

type Scripted = Omit<Launch, 'program'> & { name: string };

const RUNNERS = [VITEST_RUNNER, JEST_RUNNER];
const CONFIG_FLAG = /^(?:-c|--config)$/;

/** `lint && TZ=UTC jest -t "a b"` gives two commands, the second of four words. */
function commandsIn(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const [word] of script.matchAll(/&&|\|\|?|;|(?:"[^"]*"|'[^']*'|\d?>&\d|[^\s"'&|;])+/g)) {
    if (/^(?:&&|\|\|?|;|\d?>.*)$/.test(word)) commands.push([]);
    else {
      const expanded = word.replace(/'[^']*'|\$\{?(\w+)\}?/g, (text, name?: string) =>
        name ? (process.env[name] ?? '') : text,
      );
      commands[commands.length - 1]?.push(expanded.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
    }
  }
  return commands;
}

function configIn(args: readonly string[]): string | undefined {
  const words = args.flatMap((argument) => argument.split(/(?<=^--config|^-c)=/));
  return words.find((_, index) => CONFIG_FLAG.test(words[index - 1] ?? ''));
}

/** The runners that a script starts, also through other scripts, as with `npm run test:unit`. */
function runnersIn(scripts: Record<string, unknown>, script: string, seen: string[] = []): Scripted[] {
  const text = scripts[script];
  return (isString(text) && !seen.includes(script) ? commandsIn(text) : []).flatMap((words): Scripted[] => {
    const envOf = (some: string[]): Record<string, string> =>
      Object.fromEntries(some.flatMap((word) => (/^\w+=/.test(word) ? [word.split(/=([^]*)/, 2)] : [])));
    for (const runner of RUNNERS) {
      for (const [name, ...following] of runner.programs) {
        const at = words.findIndex((word) => word.replace(/^.*\/|\.[cm]?js$/g, '') === name.replace(/^.*\//, ''));
        if (at < 0 || following.some((word, index) => words[at + 1 + index] !== word)) continue;
        const before = words.slice(0, at);
        const nodeFlags = before.includes('node') ? before.slice(before.indexOf('node') + 1) : [];
        return [{ runner, name, nodeFlags, args: words.slice(at + 1), env: envOf(before), script }];
      }
    }
    const at = words.findIndex(
      (word, index) =>
        word in scripts && words.slice(0, index).some((one) => /^(?:p?npm|yarn|bun|run-[sp]|npm-run-all)$/.test(one)),
    );
    return runnersIn(scripts, words[at] ?? '', [...seen, script]).map((inner) => ({
      ...inner,
      args: [...inner.args, ...words.slice(at + 1).filter((word) => word !== '--' && !(word in scripts))],
      env: { ...envOf(words.slice(0, at)), ...inner.env },
    }));
  });
}

/** Takes the runner of the `test` script with its arguments and variables, else the one that is configured or installed. */
export function findRunner(
  project: Project,
  configs: readonly ConfigFile[],
  host: HostName | undefined,
  given: readonly string[],
): Launch {
  const runners = RUNNERS.filter((runner) => !host || runner.host === host);
  if (!runners.length) throw new CommandError('"measure" runs tests, so its --host is jest or vitest.');
  const programOf = (name: string): string | undefined => {
    const { root, manifest } = installedPackage(project, name, process.cwd()) ?? {};
    const path: unknown = isRecord(manifest?.bin) ? Object.values(manifest.bin)[0] : manifest?.bin;
    return root && isString(path) ? join(root, path) : undefined;
  };
  const { scripts, ...manifest } = project.files.manifestIn(process.cwd()) ?? {};
  const isListed = (name: string): boolean =>
    [manifest.devDependencies, manifest.dependencies].some((list) => isRecord(list) && name in list);
  const plain = (runner: Runner): Scripted => ({ runner, name: runner.host, nodeFlags: [], args: [], env: {} });
  const named = given.map((argument) => /(jest|vitest)[^\\/]*\.(?:[cm]?[jt]s|json)$/.exec(argument)?.[1]);
  const [found] = [
    ...['test', 'test:unit'].flatMap((script) => runnersIn(isRecord(scripts) ? scripts : {}, script)),
    ...runners.filter(({ host }) => named.includes(host)).map(plain),
    ...runners.filter(({ host }) => configs.some(({ tool }) => tool?.host === host)).map(plain),
    ...runners.filter(({ host }) => isListed(host)).map(plain),
    ...runners.filter(({ host }) => programOf(host)).map(plain),
    ...(host ? runners.map(plain) : []),
  ].filter(({ runner }) => runners.includes(runner));
  if (!found)
    throw new CommandError(
      'Neither Jest nor Vitest was found here. Run "measure" in the folder from which you run your tests.',
    );
  const { name, args, ...launch } = found;
  const program = programOf(name);
  if (!program)
    throw new CommandError(
      `The package "${name}" was not found from ${process.cwd()}. Install the project's dependencies first.`,
    );
  const { runner } = found;
  const version = installedPackage(project, runner.host, process.cwd())?.version;
  if (version && isOlder(version, runner.oldest.join('.')))
    throw new CommandError(
      `"measure" needs ${runner.title} ${runner.oldest.join('.')} or later, and this project has ${version}. "check" works without it.`,
    );
  const scripted = configIn(given) === undefined ? args : withoutFlags(args, undefined, CONFIG_FLAG);
  return {
    ...launch,
    program,
    args: runner.argumentsFor([...scripted, ...given]),
    config: configIn([...scripted, ...given]),
  };
}
