// node bench/real-suite/inspect.js SETUP… [--spec TEXT]… [--cold] [--why TEXT]
// Runs some set-ups in a project that stays on disk, and lists what failed, what loaded and why.
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const { count, ROOT } = require('../measure');
const { printByImport, printByPackage, printChains } = require('./loads');
const { differences, runSuite } = require('./outcome');
const { PACKAGES, prepare } = require('./project');
const { SETUPS } = require('./setups');

const { values, positionals: setups } = parseArgs({
  allowPositionals: true,
  options: { spec: { type: 'string', multiple: true }, cold: { type: 'boolean' }, why: { type: 'string' } },
});
if (!setups.length || !setups.every((setup) => Object.hasOwn(SETUPS, setup)))
  throw new Error(`Name one or more of these set-ups: ${Object.keys(SETUPS).join(', ')}.`);

const directory = prepare(join(ROOT, PACKAGES, 'tmp-on-demand-kept'));
let expected;
for (const setup of setups) {
  const { time, report, loads, modules, statuses } = runSuite(directory, setup, {
    isCold: values.cold,
    args: values.spec,
  });
  console.log(`\n# ${SETUPS[setup].label}\n`);
  for (const { name, status, message } of report.testResults)
    if (status === 'failed') console.log(`FAIL ${name}\n${message.split('\n').slice(0, 20).join('\n')}\n`);
  if (values.why) printChains(loads, values.why);
  else {
    printByPackage(loads);
    printByImport(loads);
  }
  expected ??= statuses;
  console.log();
  for (const test of differences(expected, statuses)) console.log(`Differs from "${setups[0]}": ${test}`);
  const tests = `${report.numPassedTests} of ${report.numTotalTests} tests passed`;
  console.log(`${setup}: ${count(modules)} modules, and ${tests} in ${(time / 1000).toFixed(1)} s.`);
}
console.log(`The project is in ${directory}.`);
