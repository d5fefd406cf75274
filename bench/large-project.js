const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { generatedProject } = require('./generated-project');
const { OWN_BUILD, runJest } = require('./jest');
const {
  count,
  dist,
  interleaved,
  IS_SMALL,
  medianOf,
  medians,
  peakMegabytes,
  requireFrom,
  roundCount,
  sampled,
  scratch,
  table,
} = require('./measure');

const ROUNDS = roundCount(2);
const SIZES = IS_SMALL ? [200, 2000] : [2000, 20_000];
const OPTIONS = { auto: true };
const BARREL_IMPORT = /^import .* from ['"](?!.*\/module\d)/gm;
const barrelImportsIn = (code) => code.match(BARREL_IMPORT)?.length ?? 0;

exports.sample = ({ directory, hasPlugin, listsAll }) => {
  process.chdir(directory);
  // The plugin shortens a long list of dependencies only if it sees a webpack that neither watches nor caches.
  if (!listsAll) void requireFrom('test/packages/hosts')('webpack').Compiler;
  const babel = require('@babel/core');
  const paths = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.ts'));
  const options = {
    babelrc: false,
    configFile: false,
    caller: { name: 'babel-loader', supportsStaticESM: true },
    presets: [require.resolve('@babel/preset-typescript')],
    plugins: hasPlugin ? [[dist('index'), OPTIONS]] : [],
  };
  let barrelImports = 0;
  const start = performance.now();
  for (const path of paths) {
    const filename = join(directory, 'src', path);
    barrelImports += barrelImportsIn(
      babel.transformSync(readFileSync(filename, 'utf8'), { ...options, filename }).code,
    );
  }
  return { time: performance.now() - start, memory: peakMegabytes(), barrelImports };
};

const JEST_FILES = {
  'main.test.ts': "import { result } from './src/main';\ntest('runs', () => expect(result).toMatch(/^[\\d,]+$/));\n",
  'babel.config.json': JSON.stringify({
    presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
  }),
  'jest.main.json': JSON.stringify({
    transform: { '\\.ts$': [dist('jest'), OPTIONS] },
    transformIgnorePatterns: ['/node_modules/', OWN_BUILD],
  }),
};

function runOneTest(directory) {
  const [cold, warm] = [true, false].map((isCold) => runJest(directory, 'main', { isCold }));
  for (const { report } of [cold, warm]) if (!report.success) throw new Error(report.testResults[0].message);
  return { cold: cold.time, warm: warm.time, memory: cold.memory };
}

exports.report = () => {
  const projects = SIZES.map((size) => {
    const files = generatedProject(size);
    const directory = scratch({ ...files, ...JEST_FILES, 'package.json': '{ "sideEffects": false }' });
    return { directory, size: Object.keys(files).length };
  });
  const rows = projects.map(({ directory, size }) => {
    const jobs = [{ directory }, { directory, hasPlugin: true }, { directory, hasPlugin: true, listsAll: true }];
    const [alone, ours, listing] = sampled(__filename, jobs, ROUNDS);
    const skipped = alone.barrelImports - ours.barrelImports;
    if (!skipped) throw new Error('No barrel was skipped.');
    const added = ours.time - alone.time;
    const share = `${count(skipped)} of ${count(alone.barrelImports)}`;
    return [count(size), share, alone.time, added, listing.time - alone.time, alone.memory, ours.memory];
  });
  table(
    'A large project',
    [
      [
        'Files',
        'Barrel imports split',
        'Babel alone (ms)',
        'on-demand adds (ms)',
        'With every dependency listed (ms)',
        'Peak memory alone (MB)',
        'With on-demand (MB)',
      ],
      ...rows,
    ],
    `\`large-project\` compiles every file of a generated project in one fresh process, as babel-loader does in a single webpack build, with the TypeScript preset and \`{ auto: true }\`. The project has four levels of barrels, with cycles through the top one and through each feature's, and each figure is ${medianOf(ROUNDS)}.`,
  );

  const runs = interleaved(projects, ROUNDS, ({ directory }) => runOneTest(directory)).map(medians);
  table(
    'One test in a large project',
    [
      ['Files', 'Cold (ms)', 'Warm (ms)', 'Peak memory (MB)'],
      ...runs.map(({ cold, warm, memory }, index) => [count(projects[index].size), cold, warm, memory]),
    ],
    "On the same projects, this is a whole Jest run through on-demand's transformer, of one test that takes ten names from the top barrel.",
  );
};
