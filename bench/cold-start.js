const { execFileSync, execSync, spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { createRequire } = require('node:module');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { BUILD, dist, medianOf, ROOT, roundCount, sampled, scratch, table } = require('./measure');

const ROUNDS = roundCount(9);
const RELEASE_COMMIT = 'eccc9ee';
const CODE = "import { Card } from '@mui/material';\nimport { Button } from 'antd';\nuse(Card, Button);\n";
const NAMED = { auto: true, libraries: [{ libraryName: '@mui/material' }, { libraryName: 'antd' }] };
const CALLERS = [
  { name: 'babel-jest', supportsStaticESM: false },
  { name: 'babel-loader', supportsStaticESM: true },
];

exports.sample = ({ directory, build, caller, options }) => {
  process.chdir(directory);
  // Each build gets the Babel that it shares its parser with, as it would when installed.
  const requireBeside = createRequire(join(build, 'index.js'));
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
  const { code, time } = compile([[dist('index', build), options], ...others]);
  if (!/@mui\/material\/.*Card/.test(code) || !/antd\/.*button/.test(code)) throw new Error(`Not split:\n${code}`);
  return { time };
};

/** Installs and builds release 0.1.0 in a temporary folder, if the history has it. */
function buildRelease() {
  const archive = spawnSync('git', ['archive', RELEASE_COMMIT], { cwd: ROOT, maxBuffer: Infinity });
  if (archive.status !== 0) {
    console.error(`Release 0.1.0 is left out, since git cannot find its commit, ${RELEASE_COMMIT}. Use a full clone.`);
    return undefined;
  }
  const cwd = mkdtempSync(join(tmpdir(), 'on-demand-release-'));
  process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
  execFileSync('tar', ['-x'], { cwd, input: archive.stdout });
  execSync('npm ci --ignore-scripts --prefer-offline --no-audit --no-fund && npm run build', { cwd, stdio: 'pipe' });
  return cwd;
}

exports.report = () => {
  const directory = scratch({ 'app.js': CODE });
  const release = buildRelease();
  const setups = [
    ...(release ? [{ label: 'Release 0.1.0, libraries named', build: release, options: NAMED }] : []),
    { label: 'Libraries named', build: BUILD, options: NAMED },
    { label: '`{ auto: true }`', build: BUILD, options: { auto: true } },
  ];
  const rows = CALLERS.flatMap((caller) => {
    const results = sampled(
      __filename,
      setups.map((setup) => ({ ...setup, directory, caller })),
      ROUNDS,
    );
    return results.map(({ time }, index) => [
      caller.name,
      setups[index].label,
      time,
      release ? time / results[0].time : '',
    ]);
  });
  table(
    'The cold start of a worker',
    [['Caller', 'Set-up', 'Time (ms)', 'Ratio to 0.1.0'], ...rows],
    `\`cold-start\` times a fresh process as it loads the plugin and compiles a file that takes one name from @mui/material and one from antd. Babel has already compiled that file once without the plugin, and each time is ${medianOf(ROUNDS)}.`,
  );
};
