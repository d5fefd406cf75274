// npm run bench [-- NAME…]
const { cpus } = require('node:os');

const ALL = ['babel-pass', 'many-names', 'jest-run', 'large-barrel', 'bundlers', 'real-suite'];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
const unknown = names.find((name) => !ALL.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${ALL.join(', ')}.`);

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of names) require(`./${name}`).report();
