export const HELP = `Usage:
  on-demand measure [-- arguments]     Run the tests in Jest or Vitest without and with the plugin, and compare.
  on-demand check [paths…]             Show what is split, which barrels cost most, and which lines still load them.
  on-demand explain LIBRARY NAME…      Show the imports that these names become, and why.
  on-demand explain ./src/ui NAME…     The same for one of the project's own barrels.

All find the plugin's options in the project's configuration. Where there are none, "measure" takes the strongest
that the runner does, and the others show what { auto: true } would do. None edits a file of the project, but each
evaluates its configuration, and "measure" runs its tests.

Options:
  --config FILE   Take the options from this file: a tool's configuration, or the options alone. For measure: the runner's.
  --options JSON  Take these options in place of the project's.
  --sample N      For measure: run only N test files, spread over the suite.
  --library NAME  Look for no options, and assume { libraryName: NAME, auto: true }. May be repeated.
  --strict        Exit with 1 when a whole library is loaded, or a file could not be checked.
  --json          Print the result as JSON.
  --host NAME     Answer for webpack, rspack, vite, vitest, rollup, esbuild, next, jest, metro or node.
  --caller NAME   Run Babel under this caller's name. Default: the host's, or babel-loader.
  --env NAME      Use this environment. Default: BABEL_ENV, NODE_ENV or development.
  --from FILE     For explain: the file that imports the names.
  --help          Show this text.
  --version       Show the version.

Exit codes: 0 done, 1 a changed test or a failure under --strict, 2 wrong usage, a broken configuration or no test run.
`;
