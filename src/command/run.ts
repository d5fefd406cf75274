import { check } from './check';
import { explain } from './explain';
import { parseCommandLine, unknownWord } from './flags';
import { isLoadedWhole } from './libraries';
import { checkText } from './print/check';
import { explainText } from './print/explain';
import { paletteFor } from './terminal';
import { CommandError, HELP } from './usage';

async function dispatch(args: string[]): Promise<[output: string, exitCode: number]> {
  const { flags, words } = parseCommandLine(args);
  const [command, ...operands] = words;
  if (flags.help || command === 'help') return [HELP, 0];
  if (flags.version) return [`${(require('../../package.json') as { version: string }).version}\n`, 0];
  if (command === undefined) throw new CommandError(`A command is missing.\n\n${HELP.trimEnd()}`);
  if (command !== 'check' && command !== 'explain') throw unknownWord('command', command, ['check', 'explain']);

  const palette = paletteFor(process.stdout);
  const json = (result: object): string => `${JSON.stringify(result, null, 2)}\n`;
  if (command === 'explain') {
    const result = await explain(flags, operands);
    const hasFault = result.exports.some(({ entryUse }) => entryUse);
    return [flags.json ? json(result) : explainText(result, palette), flags.strict && hasFault ? 1 : 0];
  }
  if (flags.from !== undefined)
    throw new CommandError('The option --from is for "explain". Give "check" its paths as they are.');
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
    console.error(error instanceof CommandError ? `on-demand: ${error.message}` : error);
    return 2;
  } finally {
    stdout.write = write;
  }
}
