import { quote } from '../diagnostics/diagnostic';
import { currentProject } from '../hosts/shared/current-project';
import { check } from './check';
import { CommandError } from './command-error';
import { explain } from './explain';
import { parseCommandLine, unknownWord } from './flags';
import { isLoadedWhole } from './libraries';
import { measure } from './measure/measure';
import { Interrupted } from './measure/test-runs';
import { checkText } from './print/check';
import { explainText } from './print/explain';
import { measureText } from './print/measure';
import { paletteFor } from './terminal';
import { HELP } from './usage';

/** The flags that only some commands take. */
const FLAGS_OF = new Map([
  ['measure', ['sample']],
  ['check', ['library', 'caller', 'env', 'strict']],
  ['explain', ['library', 'caller', 'env', 'strict', 'from']],
]);

async function dispatch(args: string[]): Promise<[output: string, exitCode: number]> {
  const { flags, words } = parseCommandLine(args);
  const [command, ...operands] = words;
  if (flags.help || command === 'help') return [HELP, 0];
  if (flags.version) return [`${(require('../../package.json') as { version: string }).version}\n`, 0];
  if (command === undefined) throw new CommandError(`A command is missing.\n\n${HELP.trimEnd()}`);
  const accepted = FLAGS_OF.get(command);
  if (!accepted) throw unknownWord('command', command, [...FLAGS_OF.keys()]);
  for (const [name, value] of Object.entries(flags)) {
    const owners = [...FLAGS_OF].flatMap(([other, names]) => (names.includes(name) ? quote(other) : []));
    if (owners.length && !accepted.includes(name) && [value].flat().length)
      throw new CommandError(`The option --${name} is for ${owners.join(' and ')}, and not for ${quote(command)}.`);
  }

  const palette = paletteFor(process.stdout);
  const json = (result: object): string => `${JSON.stringify(result, null, 2)}\n`;
  if (command === 'measure') {
    const result = await measure(currentProject(), flags, operands);
    return [flags.json ? json(result) : measureText(result, palette), result.changedTests.length ? 1 : 0];
  }
  if (command === 'explain') {
    const result = await explain(flags, operands);
    const hasFault = result.exports.some(({ entryUse }) => entryUse);
    return [flags.json ? json(result) : explainText(result, palette), flags.strict && hasFault ? 1 : 0];
  }
  const result = await check(flags, operands);
  const hasFault = result.failures.length > 0 || result.libraries.some(isLoadedWhole);
  return [flags.json ? json(result) : checkText(result, palette), flags.strict && hasFault ? 1 : 0];
}

/** Runs the command line, and gives the exit code. */
export async function run(args: string[]): Promise<number> {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // A reader such as `head` may close the pipe early.
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  // What a project's configuration or plugins print must not end up in the JSON.
  stdout.write = stderr.write.bind(stderr);
  try {
    const [output, exitCode] = await dispatch(args);
    write(output);
    return exitCode;
  } catch (error) {
    if (error instanceof Interrupted) return error.exitCode;
    console.error(error instanceof CommandError ? `on-demand: ${error.message}` : error);
    return 2;
  } finally {
    stdout.write = write;
  }
}
