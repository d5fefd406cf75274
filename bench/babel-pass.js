const { join } = require('node:path');
const babel = require('@babel/core');
const { antdDemos } = require('../test/support/antd-demos');
const { count, dist, IS_SMALL, ROOT, roundCount, table } = require('./measure');

// The first round warms Babel up.
const ROUNDS = Math.max(2, roundCount(7));
const LIBRARIES = [
  { libraryName: 'antd', style: true },
  { libraryName: '@ant-design/icons', libraryDirectory: 'es/icons', camel2DashComponentName: false },
  { libraryName: 'lodash', libraryDirectory: '', camel2DashComponentName: false },
  { libraryName: '@mui/material', libraryDirectory: '', camel2DashComponentName: false },
  { libraryName: 'ramda', libraryDirectory: 'es', camel2DashComponentName: false },
];

/** Visits what ours does, and does nothing. On sources that are already split, it costs what any such plugin must. */
const emptyPlugin = () => {
  const exit = () => {};
  return {
    pre() {},
    post() {},
    visitor: { ImportDeclaration: { exit }, ExportNamedDeclaration: { exit }, Program: { exit } },
  };
};

exports.report = () => {
  const demos = antdDemos('6.6.7').slice(0, IS_SMALL ? 40 : undefined);
  const instances = (plugin, libraries, more) =>
    LIBRARIES.slice(0, libraries).map((options) => [plugin, { ...options, ...more }, options.libraryName]);
  const filename = join(ROOT, 'test/packages/libraries/demo.tsx');
  const setups = [
    [],
    ...[1, 5].flatMap((libraries) => [
      instances('babel-plugin-import', libraries),
      instances(dist('index'), libraries),
      instances(dist('index'), libraries, { verify: false }),
      instances(emptyPlugin, libraries),
    ]),
  ].map((plugins) =>
    babel.loadOptions({
      cwd: ROOT,
      filename,
      babelrc: false,
      configFile: false,
      plugins,
      presets: ['@babel/preset-react', '@babel/preset-typescript'],
    }),
  );

  const isFloor = (index) => index > 0 && index % 4 === 0;
  const presplit = (libraries) => {
    const parserOpts = { plugins: ['typescript', 'jsx'] };
    const options = {
      filename,
      babelrc: false,
      configFile: false,
      parserOpts,
      plugins: instances(dist('index'), libraries),
    };
    return demos.map(({ code }) => babel.transformSync(code, options));
  };
  const inputs = setups.map((_, index) => (isFloor(index) ? presplit(index === 4 ? 1 : 5) : demos));

  for (const setup of setups.filter((_, index) => index > 0 && !isFloor(index)))
    if (!babel.transformSync("import { Button } from 'antd'; use(Button);", setup).code.includes('antd/lib/button'))
      throw new Error(`${setup.plugins[0].key} did not split the import.`);

  // The differences are small beside the noise, so each file counts with its best time under each set-up.
  const best = setups.map(() => demos.map(() => Infinity));
  for (let round = 0; round < ROUNDS; round++) {
    // A set-up compiles all files in a row, as a build does. Alternating by file would warm the CPU for the next one.
    setups.forEach((_, offset) => {
      const setup = (offset + round) % setups.length;
      inputs[setup].forEach(({ code }, file) => {
        const start = performance.now();
        babel.transformSync(code, setups[setup]);
        best[setup][file] = Math.min(best[setup][file], performance.now() - start);
      });
    });
  }
  const [alone, ...others] = best.map((times) => times.reduce((sum, time) => sum + time));
  const added = others.map((time) => time - alone);
  table(
    'A Babel pass',
    [
      [
        'Libraries',
        'babel-plugin-import adds (ms)',
        'on-demand adds (ms)',
        'With `verify: false` (ms)',
        'An empty plugin (ms)',
      ],
      ['1', ...added.slice(0, 4)],
      ['5', ...added.slice(4)],
    ],
    `\`babel-pass\` compiles ${demos.length} demos of Ant Design with the React and TypeScript presets, which alone takes ${count(alone)} ms; each file counts with its best time of ${ROUNDS} interleaved rounds. The five libraries are named instances, of which the demos use mostly antd and its icons. The empty plugin has as many instances, and gets sources whose imports are already split.`,
  );
};
