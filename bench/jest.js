// Runs Jest in one process of its own. On a busy machine, BENCH_CPU=1 gives processor time instead of elapsed time.
const { spawnSync } = require('node:child_process');
const { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { BUILD } = require('./measure');

const PEAK =
  "process.on('exit', () => require('fs').writeFileSync('peak.txt', JSON.stringify(process.resourceUsage())));";

/** Jest would not transform an installed copy of the plugin, so it must not transform this build. */
exports.OWN_BUILD = `^${join(BUILD, 'dist').replace(/[^\w/]/g, '\\$&')}`;

/** Runs `jest.NAME.js` or else `jest.NAME.json`, which has a cache of its own. Gives the time, the peak memory and Jest's JSON report. */
exports.runJest = (directory, name, { isCold = false, args = [] } = {}) => {
  const [cache, output] = [`.cache/${name}`, `report.${name}.json`].map((path) => join(directory, path));
  // The Babel plugin keeps its own record in node_modules.
  const record = join(directory, 'node_modules/.cache');
  if (isCold) for (const folder of [cache, record]) rmSync(folder, { recursive: true, force: true });
  mkdirSync(record, { recursive: true });
  rmSync(output, { force: true });
  writeFileSync(join(directory, 'peak.cjs'), PEAK);
  const config = existsSync(join(directory, `jest.${name}.js`)) ? `jest.${name}.js` : `jest.${name}.json`;
  const jest = [require.resolve('jest/bin/jest'), `--config=${config}`, `--cacheDirectory=${cache}`];
  const flags = ['--runInBand', '--no-watchman', '--ci', '--silent', '--json', `--outputFile=${output}`];
  const start = performance.now();
  const { stderr } = spawnSync(process.execPath, ['-r', './peak.cjs', ...jest, ...flags, ...args], {
    cwd: directory,
    encoding: 'utf8',
    maxBuffer: Infinity,
    env: { ...process.env, TZ: 'UTC', COLORS: 'false' },
  });
  const elapsed = performance.now() - start;
  if (!existsSync(output)) throw new Error(`Jest gave no report for "${name}":\n${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(join(directory, 'peak.txt'), 'utf8'));
  const time = process.env.BENCH_CPU ? (userCPUTime + systemCPUTime) / 1000 : elapsed;
  return { time, memory: maxRSS / 1024, report: JSON.parse(readFileSync(output, 'utf8')) };
};
