import { quote } from '../../diagnostics/diagnostic';
import { didYouMean } from '../../options/schema';
import { check } from './check';
import { createCompiler } from './compiler';
import { explain } from './explain';
import { checkText, explainText } from './print';
import { paletteFor } from './terminal';
import { CommandError, HELP, parseCommandLine } from './usage';

async function dispatch(args: string[]): Promise<[output: string, exitCode: number]> {
  const { flags, words } = parseCommandLine(args);
  const [command, ...operands] = words;
  if (flags.help || command === 'help') return [HELP, 0];
  if (flags.version) return [`${(require('../../../package.json') as { version: string }).version}\n`, 0];
  if (command === undefined) throw new CommandError(`A command is missing.\n\n${HELP.trimEnd()}`);
  if (command !== 'check' && command !== 'explain')
    throw new CommandError(`The command ${quote(command)} is unknown. ${didYouMean(command, ['check', 'explain'])}`);

  const compile = await createCompiler(flags);
  const palette = paletteFor(process.stdout);
  const json = (result: object): string => `${JSON.stringify(result, null, 2)}\n`;
  if (command === 'explain') {
    const result = await explain(compile, operands);
    return [
      flags.json ? json(result) : explainText(result, palette),
      flags.strict && result.exports.some(({ entryUse }) => entryUse) ? 1 : 0,
    ];
  }
  const result = await check(compile, operands);
  return [
    flags.json ? json(result) : checkText(result, palette),
    flags.strict && result.libraries.some(({ entryUses }) => entryUses.length) ? 1 : 0,
  ];
}

/** Runs the command line, and gives the exit code. */
export async function run(args: string[]): Promise<number> {
  // What a project's configuration or plugins log must not end up in the JSON.
  console.log = console.info = console.error;
  // A reader such as `head` may stop early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    const [output, exitCode] = await dispatch(args);
    process.stdout.write(output);
    return exitCode;
  } catch (error) {
    console.error(error instanceof CommandError ? `on-demand: ${error.message}` : error);
    return 2;
  }
}
