// Installs the heavy libraries and hosts that the real tests need. --bench adds those that only the benchmarks need.
// --if-missing skips those that are there.
const { execSync } = require('node:child_process');
const { existsSync, readdirSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const parents = ['test/packages', 'examples', ...(process.argv.includes('--bench') ? ['bench/packages'] : [])];
const folders = parents.flatMap((parent) => readdirSync(join(root, parent)).map((name) => `${parent}/${name}`));

for (const folder of folders) {
  const cwd = join(root, folder);
  if (process.argv.includes('--if-missing') && existsSync(join(cwd, 'node_modules'))) continue;
  console.log(`Installing ${folder}`);
  // Only the package `node`, which fetches another version's binary, has a script that matters.
  execSync(`npm ci --no-audit --no-fund --loglevel=error${/(babel8|older)$/.test(folder) ? '' : ' --ignore-scripts'}`, {
    cwd,
    stdio: 'inherit',
  });
}
