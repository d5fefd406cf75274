const { count, interleaved, IS_SMALL, median, medianOf, roundCount, scratch, table } = require('../measure');
const { differences, runSuite } = require('./outcome');
const { PACKAGES, prepare } = require('./project');
const { SETUPS } = require('./setups');

const ROUNDS = roundCount(1);

exports.report = () => {
  const directory = prepare(scratch({}, PACKAGES));
  const args = IS_SMALL ? ['useStore.spec', 'Labeled.spec'] : [];
  const names = Object.keys(SETUPS);
  const results = interleaved(names, ROUNDS, (name) => ({
    cold: runSuite(directory, name, { isCold: true, args }),
    warm: runSuite(directory, name, { args }),
  }));

  const baseline = results[0][0].cold;
  const { numTotalTestSuites: specs, numTotalTests: tests, numPassedTests: passed } = baseline.report;
  if (!passed) throw new Error(`No test passes without a plugin:\n${baseline.report.testResults[0]?.message}`);
  const seconds = (rounds, cache) => median(rounds.map((round) => round[cache].time)) / 1000;
  const rows = results.map((rounds, index) => {
    const runs = rounds.flatMap(({ cold, warm }) => [cold, warm]);
    const changed = new Set(runs.flatMap(({ statuses }) => differences(baseline.statuses, statuses)));
    const { modules, loads } = rounds[0].cold;
    // A spec that fails to load runs no test and counts no module, which would look like a saving.
    const failed = baseline.loads.length - loads.length;
    return [
      SETUPS[names[index]].label + (failed > 0 ? ` (${failed} specs fail to load)` : ''),
      count(modules),
      count(changed.size),
      ...['cold', 'warm'].map((cache) => seconds(rounds, cache)),
    ];
  });
  table(
    "A real suite: react-admin's specs",
    [['Set-up', 'Modules loaded', 'Tests changed', 'Cold (s)', 'Warm (s)'], ...rows],
    `\`real-suite\` runs ${specs} specs of ra-core and ra-ui-materialui, evenly spaced in the order of their paths, from the packages' sources in one Jest process; ${passed} of their ${tests} tests pass with no plugin, and on-demand has \`{ auto: true }\`. Modules are summed over the specs, and each time is ${medianOf(ROUNDS)}, with an empty cache and then a full one.`,
  );
};
