// Installs the heavy libraries and hosts that the real tests need, or only those in the folders that are named.
// --full adds those of `npm run test:chains`, and --bench what only the benchmarks need. --if-missing skips those that are there.
const { exec } = require('node:child_process');
const { existsSync, readdirSync, statSync } = require('node:fs');
const { basename, join } = require('node:path');
const { promisify } = require('node:util');

const ONLY_IN_FULL_RUN = ['entries', 'jest27', 'jest28', 'old-bundlers', 'vitest3'];
// An install waits for the registry or the disk about half of the time.
const AT_ONCE = 4;

const root = join(__dirname, '..');
const args = process.argv.slice(2);
const named = args.filter((argument) => !argument.startsWith('--'));
const usual = ['test/packages', 'examples', ...(args.includes('--bench') ? ['bench/packages'] : [])];
const lockSizeOf = (folder) => statSync(join(root, folder, 'package-lock.json')).size;
const waiting = (named.length ? named : usual)
  .flatMap((parent) => readdirSync(join(root, parent)).map((name) => `${parent}/${name}`))
  .filter((folder) => args.includes('--full') || !ONLY_IN_FULL_RUN.includes(basename(folder)))
  .filter((folder) => !(args.includes('--if-missing') && existsSync(join(root, folder, 'node_modules'))))
  .sort((a, b) => lockSizeOf(b) - lockSizeOf(a));

async function install(folder) {
  // Only the package `node`, which fetches another version's binary, has a script that matters.
  const scripts = /(babel8|older)$/.test(folder) ? '' : ' --ignore-scripts';
  const command = `npm ci --no-audit --no-fund --loglevel=error${scripts}`;
  const run = (flag) => promisify(exec)(`${command} ${flag}`, { cwd: join(root, folder) });
  try {
    // npm's cache may hold a list of versions that is older than the lock file.
    await run('--prefer-offline').catch(() => run('--prefer-online'));
    console.log(`Installed ${folder}`);
  } catch (error) {
    console.error(`Could not install ${folder}. ${error.message}${error.stdout}`);
    process.exitCode = 1;
  }
}

async function installWaiting() {
  while (waiting.length) await install(waiting.shift());
}

for (let count = 0; count < AT_ONCE; count++) installWaiting();
