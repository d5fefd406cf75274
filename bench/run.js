// npm run bench [-- NAME…]
// BENCH_ROUNDS sets the number of rounds. BENCH_SMALL=1 shrinks the inputs, to check quickly that all still works.
// BENCH_BUILD names another built checkout to measure.
const { cpus } = require('node:os');

const ALL = [
  'real-suite',
  'jest-run',
  'vite-dev',
  'large-project',
  'catch-all',
  'cold-start',
  'babel-pass',
  'many-names',
  'large-barrel',
  'listed-files',
  'bundlers',
];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
const unknown = names.find((name) => !ALL.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${ALL.join(', ')}.`);

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of names) {
  const start = performance.now();
  try {
    require(`./${name}`).report();
    console.error(`\n${name} took ${Math.round((performance.now() - start) / 1000)} s.`);
  } catch (error) {
    console.error(`\n${name} failed: ${error.message}`);
    process.exitCode = 1;
  }
}
