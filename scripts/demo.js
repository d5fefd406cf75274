// Runs one small program on Ramda as written and as the plugin rewrites it, and compares what Node had to load.
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { transformSync } = require('@babel/core');
const onDemand = require('..');

const ROOT = join(__dirname, '..');
const RUNS = 7;
const OPTIONS = { libraryName: 'ramda', auto: true };
const SOURCE = `import { range, splitEvery } from 'ramda';
console.log(splitEvery(2, range(1, 5)));`;

const compile = (plugins) =>
  transformSync(SOURCE, {
    cwd: ROOT,
    filename: 'example.js',
    babelrc: false,
    configFile: false,
    caller: { name: '@babel/node' },
    plugins,
  }).code;

/** Each run has a process of its own, so that no module is loaded yet. */
function runOnce(code) {
  const script = `const start = performance.now();
    ${code}
    console.log(JSON.stringify([performance.now() - start, Object.keys(require.cache).length]));`;
  const [printed, figures] = execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' }).split(
    '\n',
  );
  const [milliseconds, modules] = JSON.parse(figures);
  return { printed, milliseconds, modules };
}

function row(label, plugins) {
  const code = compile([...plugins, '@babel/plugin-transform-modules-commonjs']);
  const runs = Array.from({ length: RUNS }, () => runOnce(code)).sort((a, b) => a.milliseconds - b.milliseconds);
  const { printed, milliseconds, modules } = runs[Math.floor(RUNS / 2)];
  return columns(label, String(modules), `${milliseconds.toFixed(1)} ms`, printed);
}

const columns = (label, modules, time, printed) =>
  `${label.padEnd(8)}${modules.padStart(14)}${time.padStart(11)}   ${printed}`;

console.log(`// Before\n${SOURCE}\n`);
console.log(`// After, with the options ${JSON.stringify(OPTIONS)}\n${compile([[onDemand, OPTIONS]])}\n`);
console.log(columns('', 'Modules loaded', 'Time', 'Output'));
console.log(row('Before', []));
console.log(row('After', [[onDemand, OPTIONS]]));
console.log(`\nThe time is the median of ${RUNS} runs on Node ${process.versions.node}.`);
