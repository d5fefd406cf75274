import { parseArgs } from 'node:util';
import { firstLineOf, quote } from '../../diagnostics/diagnostic';
import { didYouMean } from '../../options/schema';

export const HELP = `Usage:
  on-demand check [paths…]             Show what is split, and which lines load a whole library.
  on-demand explain LIBRARY NAME…      Show the imports that these names become, and why.

Both use the project's Babel configuration, and write nothing.

Options:
  --config FILE   Take the plugin's options from a JSON or JavaScript file instead.
  --strict        Exit with 1 when a whole library is loaded.
  --json          Print the result as JSON.
  --caller NAME   Compile as this tool does, such as babel-jest. Default: babel-loader.
  --env NAME      Use this Babel environment. Default: BABEL_ENV, NODE_ENV or development.
  --help          Show this text.
  --version       Show the version.

Exit codes: 0 done, 1 a whole library under --strict, 2 wrong usage or a broken configuration.
`;

/** Wrong usage or a broken configuration: the command ends with exit code 2. */
export class CommandError extends Error {}

const FLAGS = {
  config: { type: 'string' },
  caller: { type: 'string' },
  env: { type: 'string' },
  strict: { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export interface Flags {
  config?: string;
  caller?: string;
  env?: string;
  strict?: boolean;
  json?: boolean;
  help?: boolean;
  version?: boolean;
}

export function parseCommandLine(args: string[]): { flags: Flags; words: string[] } {
  for (const token of parseArgs({ args, options: FLAGS, allowPositionals: true, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(FLAGS, token.name)) continue;
    throw new CommandError(
      `The option ${quote(token.rawName)} is unknown. ${didYouMean(
        token.rawName,
        Object.keys(FLAGS).map((name) => `--${name}`),
      )}`,
    );
  }
  try {
    const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
    return { flags: values, words: positionals };
  } catch (error) {
    throw new CommandError(`${firstLineOf(error)}. See on-demand --help.`);
  }
}
