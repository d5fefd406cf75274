const { join } = require('node:path');
const babel = require('@babel/core');
const { antdDemos } = require('../test/support/antd-demos');
const { dist, ROOT, table } = require('./measure');

const ROUNDS = 7;
const LIBRARIES = [
  { libraryName: 'antd', style: true },
  { libraryName: '@ant-design/icons', libraryDirectory: 'es/icons', camel2DashComponentName: false },
  { libraryName: 'lodash', libraryDirectory: '', camel2DashComponentName: false },
  { libraryName: '@mui/material', libraryDirectory: '', camel2DashComponentName: false },
  { libraryName: 'ramda', libraryDirectory: 'es', camel2DashComponentName: false },
];

exports.report = () => {
  const demos = antdDemos('6.6.7');
  const instances = (plugin, count, more) =>
    LIBRARIES.slice(0, count).map((options) => [plugin, { ...options, ...more }, options.libraryName]);
  const filename = join(ROOT, 'test/packages/libraries/demo.tsx');
  const setups = [
    [],
    ...[1, 5].flatMap((count) => [
      instances('babel-plugin-import', count),
      instances(dist('index'), count),
      instances(dist('index'), count, { verify: false }),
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

  // The differences are small beside the noise, so each file counts with its best time under each setup.
  const best = setups.map(() => demos.map(() => Infinity));
  for (let round = 0; round < ROUNDS; round++) {
    // A setup compiles all files in a row, as a build does. Taking turns by file lets one warm the CPU for the next.
    setups.forEach((_, turn) => {
      const setup = (turn + round) % setups.length;
      demos.forEach(({ code }, file) => {
        const start = performance.now();
        babel.transformSync(code, setups[setup]);
        best[setup][file] = Math.min(best[setup][file], performance.now() - start);
      });
    });
  }
  const [alone, ...others] = best.map((times) => times.reduce((sum, time) => sum + time));
  const row = (label, [peer, ours, unverified]) => [label, peer, ours, ours / peer, unverified, unverified / peer];
  const added = others.map((time) => time - alone);
  table(`Time added to a Babel pass of ${alone.toFixed(0)} ms over ${demos.length} files`, [
    ['Libraries', 'babel-plugin-import (ms)', 'on-demand (ms)', 'Ratio', 'With `verify: false` (ms)', 'Ratio'],
    row('1', added.slice(0, 3)),
    row('5', added.slice(3)),
  ]);
};
