// Runs `on-demand measure` on the Jest suite in demo/.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');
const OPTIONS = '{ auto: true }';

console.log(`demo/ has four tests. Each takes one function from a barrel whose modules import Babel, ESLint and Ramda.
Its package.json declares "sideEffects": false. These tests do little but load modules, so yours may gain less.

$ npx on-demand measure --options '${OPTIONS}'
`);
const { status } = spawnSync(process.execPath, [join(ROOT, 'dist/cli.js'), 'measure', '--options', OPTIONS], {
  cwd: join(ROOT, 'demo'),
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
