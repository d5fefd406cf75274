const { createRequire } = require('node:module');
const { join } = require('node:path');
const { BUILD, dist, medianOf, roundCount, sampled, sampleOnce, scratch, table } = require('./measure');

const ROUNDS = roundCount(9);
const CODE = "import { Card } from '@mui/material';\nimport { Button } from 'antd';\nuse(Card, Button);\n";
const CONVENTIONS = [
  { libraryName: '@mui/material', libraryDirectory: '', camel2DashComponentName: false },
  { libraryName: 'antd' },
];
const CALLERS = [
  { name: 'babel-jest', supportsStaticESM: false },
  { name: 'babel-loader', supportsStaticESM: true },
];

exports.sample = ({ directory, caller, plugins }) => {
  process.chdir(directory);
  // A build gets the Babel that it shares its parser with, as it would when installed.
  const requireBeside = createRequire(join(BUILD, 'index.js'));
  const babel = requireBeside('@babel/core');
  const others = caller.supportsStaticESM ? [] : [requireBeside.resolve('@babel/plugin-transform-modules-commonjs')];
  const compile = (plugins) => {
    const start = performance.now();
    const { code } = babel.transformSync(CODE, {
      filename: 'app.js',
      babelrc: false,
      configFile: false,
      caller,
      plugins,
    });
    return { code, time: performance.now() - start };
  };
  compile(others);
  const { code, time } = compile([...plugins, ...others]);
  if (!/@mui\/material\/.*Card/.test(code) || !/antd\/.*button/.test(code)) throw new Error(`Not split:\n${code}`);
  return { time };
};

exports.report = () => {
  const directory = scratch({ 'app.js': CODE });
  const byConvention = (plugin) => CONVENTIONS.map((options) => [plugin, options, options.libraryName]);
  const catchAll = [[dist('index'), { auto: true }]];
  const setups = [
    { label: 'babel-plugin-import', plugins: byConvention(require.resolve('babel-plugin-import')) },
    { label: 'on-demand, the same options', plugins: byConvention(dist('index')) },
    { label: '`{ auto: true }`, empty store', plugins: catchAll },
    { label: '`{ auto: true }`, full store', plugins: catchAll, store: join(directory, 'store') },
  ];
  const times = CALLERS.map((caller) => {
    const jobs = setups.map((setup) => ({ ...setup, directory, caller }));
    sampleOnce(__filename, jobs.at(-1));
    return sampled(__filename, jobs, ROUNDS);
  });
  table(
    'The cold start of a worker',
    [
      ['Set-up', ...CALLERS.map(({ name }) => `As ${name} (ms)`)],
      ...setups.map(({ label }, index) => [label, ...times.map((results) => results[index].time)]),
    ],
    `\`cold-start\` times a fresh process as it loads the plugin and compiles a file that takes one name from @mui/material and one from antd. Babel has already compiled that file once without the plugin, and each time is ${medianOf(ROUNDS)}.`,
  );
};
