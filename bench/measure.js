const { execFileSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');

const ROOT = join(__dirname, '..');
const BUILD = resolve(process.env.BENCH_BUILD ?? ROOT);
const scratches = [];

exports.ROOT = ROOT;
exports.BUILD = BUILD;
exports.dist = (entry, build = BUILD) => join(build, 'dist', `${entry}.js`);
exports.requireFrom = (folder) => createRequire(join(ROOT, folder, 'index.js'));
exports.IS_SMALL = Boolean(process.env.BENCH_SMALL);
exports.roundCount = (usual) => Number(process.env.BENCH_ROUNDS) || (exports.IS_SMALL ? 1 : usual);
exports.median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};
exports.peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

exports.timed = async (action) => {
  const start = performance.now();
  await action();
  return performance.now() - start;
};

exports.writeFiles = (directory, files) => {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
};

/** A folder beside some installed packages, removed on exit. */
exports.scratch = (files, packages = 'test/packages/libraries') => {
  const directory = mkdtempSync(join(ROOT, packages, 'tmp-on-demand-'));
  if (scratches.push(directory) === 1)
    process.on('exit', () => scratches.forEach((folder) => rmSync(folder, { recursive: true, force: true })));
  exports.writeFiles(directory, { 'package.json': '{}', ...files });
  return directory;
};

/** For each job, what `measure` gave in each round. Rounds start at different jobs, so that drift hits all alike. */
exports.interleaved = (jobs, rounds, measure) => {
  const results = jobs.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (let offset = 0; offset < jobs.length; offset++) {
      const index = (round + offset) % jobs.length;
      results[index].push(measure(jobs[index]));
    }
  return results;
};

exports.medians = (samples) =>
  Object.fromEntries(Object.keys(samples[0]).map((key) => [key, exports.median(samples.map((sample) => sample[key]))]));

/** What the `sample` function of a module gives in a fresh process. Its store is empty, unless `job.store` names one. */
exports.sampleOnce = (file, job) => {
  const script =
    'Promise.resolve(require(process.argv[1]).sample(JSON.parse(process.argv[2]))).then((result) => { console.log(JSON.stringify(result)); process.exit(); })';
  const emptyStore = mkdtempSync(join(tmpdir(), 'on-demand-store-'));
  try {
    const output = execFileSync(process.execPath, ['-e', script, file, JSON.stringify(job)], {
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, ON_DEMAND_CACHE: job.store ?? emptyStore },
    });
    return JSON.parse(output.trimEnd().split('\n').at(-1));
  } finally {
    rmSync(emptyStore, { recursive: true, force: true });
  }
};

/** For each job, the medians of `sampleOnce` over interleaved rounds. */
exports.sampled = (file, jobs, rounds) =>
  exports.interleaved(jobs, rounds, (job) => exports.sampleOnce(file, job)).map(exports.medians);

exports.count = (value) => Math.round(value).toLocaleString('en-US');
exports.medianOf = (rounds) => (rounds === 1 ? 'from one round' : `the median of ${rounds} interleaved rounds`);

/** Prints a section of Markdown. */
exports.table = (title, rows, method) => {
  const text = (value) =>
    typeof value !== 'number'
      ? value
      : Math.abs(value) < 100
        ? value.toFixed(Math.abs(value) < 10 ? 2 : 1)
        : exports.count(value);
  const lines = [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.map(text).join(' | ')} |`);
  console.log(['', `## ${title}`, '', ...(method ? [method, ''] : []), ...lines].join('\n'));
};
