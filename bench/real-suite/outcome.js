// What a run of the suite did: each test's result, and the modules that it loaded.
const { readFileSync, writeFileSync } = require('node:fs');
const { join, relative } = require('node:path');
const { runJest } = require('../jest');

/** Each test's status, by its file and name. */
const statusesOf = (directory, report) => {
  const statuses = new Map();
  for (const { name, assertionResults } of report.testResults)
    assertionResults.forEach(({ fullName, status }, index) =>
      statuses.set(`${relative(directory, name)} #${index + 1} ${fullName}`, status),
    );
  return statuses;
};

/** A test that did not run, because its file failed to load, differs too. */
exports.differences = (expected, actual) =>
  [...new Set([...expected.keys(), ...actual.keys()])].filter((test) => expected.get(test) !== actual.get(test));

/** `loads` has a map for each spec that ran, from each module that it loaded to the one that first imported it. */
exports.runSuite = (directory, setup, options) => {
  const list = join(directory, 'modules.jsonl');
  writeFileSync(list, '');
  const { time, report } = runJest(directory, setup, options);
  const lines = readFileSync(list, 'utf8').split('\n').filter(Boolean);
  const loads = lines.map((line) => new Map(JSON.parse(line)));
  const modules = loads.reduce((sum, parents) => sum + parents.size, 0);
  return { time, report, loads, modules, statuses: statusesOf(directory, report) };
};
