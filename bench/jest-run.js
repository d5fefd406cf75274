const { appendFileSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { OWN_BUILD, runJest } = require('./jest');
const {
  count,
  dist,
  interleaved,
  IS_SMALL,
  medianOf,
  medians,
  requireFrom,
  roundCount,
  scratch,
  table,
  writeFiles,
} = require('./measure');

const ROUNDS = roundCount(5);
const OPTIONS = { auto: true };
const IMPORTS = [
  ['antd', 'Button', 'antd/lib/button'],
  ['@mui/material', 'Button', '@mui/material/Button'],
  ['@mui/icons-material', 'Add', '@mui/icons-material/Add'],
  ['@ant-design/icons', 'HomeOutlined', '@ant-design/icons/HomeOutlined'],
].slice(0, IS_SMALL ? 2 : undefined);
const LABELS = {
  deep: 'Hand-written deep imports',
  wrapper: 'on-demand, Jest transformer',
  plugin: 'on-demand, Babel plugin',
  none: 'No plugin',
};

const transformers = () => ({
  'babel-jest': [require.resolve('babel-jest'), {}],
  'ts-jest': [require.resolve('ts-jest'), {}],
  '@swc/jest': [requireFrom('bench/packages/tools').resolve('@swc/jest'), {}],
});

function sources(isDeep) {
  const files = {};
  IMPORTS.forEach(([library, name, path], index) => {
    files[`src/part${index}.ts`] =
      `import ${isDeep ? `${name} from '${path}'` : `{ ${name} } from '${library}'`};\nexport const part = () => ${name};\n`;
    files[`src/part${index}.test.ts`] =
      `import { part } from './part${index}';\ntest('loads', () => expect(part()).toHaveProperty('$$typeof'));\n`;
  });
  const [library, name, path] = IMPORTS[0];
  const mock = isDeep
    ? `'${path}', () => ({ __esModule: true, default: 'mock' })`
    : `'${library}', () => ({ ${name}: 'mock' })`;
  files['src/mock.test.ts'] =
    `import { part } from './part0';\njest.mock(${mock});\ntest('is mocked', () => expect(part()).toBe('mock'));\n`;
  return files;
}

/** A project of its own for each set-up, with the usual configuration files. */
function createProject(transformer, setup) {
  const presets = [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'];
  const directory = scratch(sources(setup === 'deep'));
  writeFiles(directory, {
    'babel.config.json': JSON.stringify({ presets, plugins: setup === 'plugin' ? [[dist('index'), OPTIONS]] : [] }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'es2022', module: 'commonjs', esModuleInterop: true, isolatedModules: true },
    }),
    'count.js': "afterAll(() => require('fs').appendFileSync('modules.txt', Object.keys(require.cache).length + ' '));",
    'jest.run.json': JSON.stringify({
      transform: { '\\.ts$': setup === 'wrapper' ? [dist('jest'), { transformer, ...OPTIONS }] : transformer },
      transformIgnorePatterns: ['/node_modules/', OWN_BUILD],
      setupFilesAfterEnv: ['<rootDir>/count.js'],
      // The CommonJS build of @ant-design/icons requires an ES module, which Jest cannot load with any of the set-ups.
      moduleNameMapper: { '^@ant-design/colors/es/(.*)$': '@ant-design/colors/lib/$1' },
    }),
  });
  return directory;
}

function coldAndWarm({ directory, name, setup }) {
  const list = join(directory, 'modules.txt');
  const [cold, warm, edited] = ['cold', 'warm', 'edited'].map((state) => {
    writeFileSync(list, '');
    if (state === 'edited') appendFileSync(join(directory, 'src/part0.ts'), '// An edit\n');
    const run = runJest(directory, 'run', { isCold: state === 'cold' });
    if (run.report.numPassedTests === IMPORTS.length + 1) return run;
    throw new Error(`${name}, ${LABELS[setup]}:\n${run.report.testResults.map(({ message }) => message).join('')}`);
  });
  const modules = readFileSync(list, 'utf8')
    .split(' ')
    .reduce((sum, text) => sum + Number(text), 0);
  return { cold: cold.time, warm: warm.time, edited: edited.time, memory: cold.memory, modules };
}

exports.report = () => {
  const rows = Object.entries(transformers()).flatMap(([name, transformer]) => {
    const setups = Object.keys(LABELS).filter((setup) => setup !== 'plugin' || name === 'babel-jest');
    const jobs = setups.map((setup) => ({ name, setup, directory: createProject(transformer, setup) }));
    // The rounds go to the set-ups that are close to each other. No plugin is slow, and far from them.
    const close = interleaved(jobs.slice(0, -1), ROUNDS, coldAndWarm).map(medians);
    return [...close, coldAndWarm(jobs.at(-1))].map(({ modules, cold, warm, edited, memory }, index) => [
      name,
      LABELS[setups[index]],
      count(modules),
      ...[cold, warm, edited, memory],
    ]);
  });
  table(
    'Jest, beside hand-written deep imports',
    [
      ['Transformer', 'Imports', 'Modules loaded', 'Cold (ms)', 'Warm (ms)', 'After an edit (ms)', 'Peak memory (MB)'],
      ...rows,
    ],
    `\`jest-run\` runs ${IMPORTS.length + 1} test files in one process: one for a name from each of ${IMPORTS.map(([library]) => library).join(', ')}, and one that mocks antd. on-demand has only \`{ auto: true }\`, ts-jest does not check types, the edit is to the file that imports antd, and each time is ${medianOf(ROUNDS)} (one round with no plugin).`,
  );
};
