const { execFileSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');

const ROOT = join(__dirname, '..');

exports.ROOT = ROOT;
exports.dist = (entry) => join(ROOT, 'dist', `${entry}.js`);
exports.requireFrom = (name) => createRequire(join(ROOT, 'test/packages', name, 'index.js'));
exports.median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
exports.peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

exports.timed = async (action) => {
  const start = performance.now();
  await action();
  return performance.now() - start;
};

/** A folder beside the installed libraries, removed on exit. */
exports.scratch = (files) => {
  const directory = mkdtempSync(join(ROOT, 'test/packages/libraries/tmp-on-demand-'));
  process.on('exit', () => rmSync(directory, { recursive: true, force: true }));
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files })) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
  return directory;
};

/** The medians of what a module's `sample` gives, each time in a fresh process. The jobs take turns, so that drift hits all alike. */
exports.sampled = (file, jobs, runs) => {
  const script =
    'Promise.resolve(require(process.argv[1]).sample(JSON.parse(process.argv[2]))).then((result) => { console.log(JSON.stringify(result)); process.exit(); })';
  const once = (job) =>
    JSON.parse(
      execFileSync(process.execPath, ['--expose-gc', '-e', script, file, JSON.stringify(job)], { encoding: 'utf8' })
        .trimEnd()
        .split('\n')
        .at(-1),
    );
  const rounds = Array.from({ length: runs }, () => jobs.map(once));
  return jobs.map((_, index) =>
    Object.fromEntries(
      Object.keys(rounds[0][index]).map((key) => [key, exports.median(rounds.map((round) => round[index][key]))]),
    ),
  );
};

exports.table = (title, rows) => {
  const text = (value) => (typeof value === 'number' ? value.toFixed(Math.abs(value) < 10 ? 2 : 0) : value);
  console.log(
    `\n${title}\n\n${[rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.map(text).join(' | ')} |`).join('\n')}`,
  );
};
