export const HELP = `Usage:
  on-demand check [paths…]             Show what is split, which barrels cost most, and which lines still load them.
  on-demand explain LIBRARY NAME…      Show the imports that these names become, and why.
  on-demand explain ./src/ui NAME…     The same for one of the project's own barrels.

Both find the plugin's options in the configuration of Babel, of the bundler or of Jest, and write nothing.
Where there are none, they show what { auto: true } would do, and "check" proposes a "sideEffects" declaration.

Options:
  --config FILE   Take the options from this file: a tool's configuration, or the options alone.
  --library NAME  Look for no options, and assume { libraryName: NAME, auto: true }. May be repeated.
  --strict        Exit with 1 when a whole library is loaded, or a file could not be checked.
  --json          Print the result as JSON.
  --host NAME     Answer for webpack, rspack, vite, vitest, rollup, esbuild, jest, metro or node.
  --caller NAME   Run Babel under this caller's name. Default: the host's, or babel-loader.
  --env NAME      Use this environment. Default: BABEL_ENV, NODE_ENV or development.
  --from FILE     For explain: the file that imports the names.
  --help          Show this text.
  --version       Show the version.

Exit codes: 0 done, 1 a failure under --strict, 2 wrong usage or a broken configuration.
`;

/** Wrong usage or a broken configuration: the command ends with exit code 2. */
export class CommandError extends Error {}
