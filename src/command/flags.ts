import JSON5 from 'json5';
import { firstLineOf, quote } from '../diagnostics/diagnostic';
import { didYouMean, isRecord, suggestAmong } from '../options/schema';
import { CommandError } from './command-error';
import { HOST_NAMES, type HostName } from './host-names';

export interface Flags {
  config?: string;
  host?: HostName;
  caller?: string;
  env?: string;
  from?: string;
  library: string[];
  options?: object;
  sample?: number;
  strict?: boolean;
  json?: boolean;
  help?: boolean;
  version?: boolean;
}

const WITH_VALUE = ['config', 'host', 'caller', 'env', 'from', 'library', 'options', 'sample'] as const;
const SWITCHES = ['strict', 'json', 'help', 'version'] as const;
const SHORT = new Map([
  ['-h', '--help'],
  ['-v', '--version'],
]);
const SEE_HELP = 'See on-demand --help.';

const isFlag = (argument: string): boolean => /^-./.test(argument);

export function unknownWord(kind: 'option' | 'command', given: string, valid: readonly string[]): CommandError {
  return new CommandError(`The ${kind} ${quote(given)} is unknown. ${didYouMean(given, valid) || SEE_HELP}`);
}

/** Node has `util.parseArgs` only from 18.3. */
export function parseCommandLine(args: readonly string[]): { flags: Flags; words: string[] } {
  const flags: Flags = { library: [] };
  const words: string[] = [];
  const rest = [...args];
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    if (argument === '--') words.push(...rest.splice(0));
    else if (!isFlag(argument)) words.push(argument);
    else if (/^-[hv]{2,}$/.test(argument)) rest.unshift(...[...argument.slice(1)].map((letter) => `-${letter}`));
    else readFlag(SHORT.get(argument) ?? argument, rest, flags);
  }
  if (flags.config !== undefined && flags.library.length)
    throw new CommandError('Both --config and --library are given. Each says where the options come from: keep one.');
  if (flags.options && flags.library.length)
    throw new CommandError('Both --options and --library are given. Each says what the options are: keep one.');
  return { flags, words };
}

function readFlag(argument: string, rest: string[], flags: Flags): void {
  const [, given = argument, attached] = /^(--[^=]+)=([^]*)$/.exec(argument) ?? [];
  const switchName = SWITCHES.find((name) => given === `--${name}`);
  if (switchName) {
    if (attached !== undefined) throw new CommandError(`The option ${given} does not take an argument. ${SEE_HELP}`);
    flags[switchName] = true;
    return;
  }
  const name = WITH_VALUE.find((candidate) => given === `--${candidate}`);
  if (!name)
    throw unknownWord(
      'option',
      given,
      [...WITH_VALUE, ...SWITCHES].map((valid) => `--${valid}`),
    );
  const value = attached ?? (isFlag(rest[0] ?? '') ? undefined : rest.shift());
  if (!value) throw new CommandError(`The option ${given} has its argument missing. ${SEE_HELP}`);
  if (name === 'library') flags.library.push(value);
  else if (name === 'host') flags.host = hostNamed(value);
  else if (name === 'options') flags.options = optionsIn(value);
  else if (name === 'sample') flags.sample = sampleSizeIn(value);
  else flags[name] = value;
}

function hostNamed(given: string): HostName {
  const name = HOST_NAMES.find((known) => known === given.toLowerCase());
  if (!name) throw new CommandError(`The host ${quote(given)} is unknown. ${suggestAmong(given, HOST_NAMES)}`);
  return name;
}

function optionsIn(given: string): object {
  let problem = 'it is no object';
  try {
    const options: unknown = JSON5.parse(given);
    if (isRecord(options)) return options;
  } catch (error) {
    problem = firstLineOf(error).replace('JSON5: ', '');
  }
  throw new CommandError(
    `The option --options got ${quote(given)}: ${problem}. It takes options such as "{ auto: true }".`,
  );
}

function sampleSizeIn(given: string): number {
  if (/^[1-9]\d*$/.test(given)) return Number(given);
  throw new CommandError(`The option --sample got ${quote(given)}. It takes a number of test files, such as 20.`);
}
