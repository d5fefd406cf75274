// Rebuilds react-admin's monorepo from the sources that its npm packages ship.
const { cpSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { OWN_BUILD } = require('../jest');
const { dist, ROOT, writeFiles } = require('../measure');
const { BABEL_CONFIG, SETUPS } = require('./setups');
const { sampleSpecs } = require('./specs');

const PACKAGES = 'bench/packages/react-admin';
// The specs import the last five, which in turn import the first two.
const WORKSPACES = [
  'ra-core',
  'ra-ui-materialui',
  'react-admin',
  'ra-data-fakerest',
  'ra-i18n-polyglot',
  'ra-language-english',
  'ra-language-french',
];

const SET_UP = `// What jsdom lacks.
const { Headers, Request, Response } = require('whatwg-fetch');
Object.assign(globalThis, { Headers, Request, Response, scrollTo() {} });
// The usual second is too short when a module is first compiled inside a test.
require('@testing-library/react').configure({ asyncUtilTimeout: 15000 });
require('@testing-library/jest-dom');

afterAll(() => {
  const parents = Object.keys(require.cache).map((path) => [path, require.cache[path].parent?.filename]);
  require('fs').appendFileSync('modules.jsonl', JSON.stringify(parents) + '\\n');
});
`;

exports.PACKAGES = PACKAGES;

exports.prepare = (directory) => {
  for (const name of WORKSPACES) {
    const installed = join(ROOT, PACKAGES, 'node_modules', name);
    cpSync(join(installed, 'src'), join(directory, 'packages', name, 'src'), { recursive: true });
    // The manifest's other fields describe the build, which is left behind.
    const { version, sideEffects } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
    writeFiles(directory, { [`packages/${name}/package.json`]: JSON.stringify({ name, version, sideEffects }) });
  }
  const shared = {
    testEnvironment: 'jsdom',
    testTimeout: 60_000,
    testMatch: sampleSpecs(directory).map((path) => `<rootDir>/${path}`),
    setupFilesAfterEnv: ['<rootDir>/set-up.js'],
    moduleNameMapper: Object.fromEntries(
      WORKSPACES.map((name) => [`^${name}$`, join(directory, 'packages', name, 'src')]),
    ),
    // react-hotkeys-hook has no CommonJS build.
    transformIgnorePatterns: ['/node_modules/(?!react-hotkeys-hook/)', OWN_BUILD],
  };
  writeFiles(directory, {
    'package.json': '{ "private": true }',
    'set-up.js': SET_UP,
    'babel.config.js': BABEL_CONFIG,
  });
  for (const [name, { wrapWith, babel }] of Object.entries(SETUPS)) {
    const configFile = `./babel.${name}.js`;
    if (babel) writeFiles(directory, { [configFile]: babel });
    const transform = { '\\.[jt]sx?$': ['babel-jest', babel ? { configFile } : {}] };
    writeFiles(directory, { [`jest.${name}.json`]: JSON.stringify({ ...shared, transform }, null, 2) });
    const wrapped = `require(${JSON.stringify(dist('jest'))}).withOnDemand(require('./jest.${name}.json'), ${JSON.stringify(wrapWith)})`;
    if (wrapWith) writeFiles(directory, { [`jest.${name}.js`]: `module.exports = ${wrapped};` });
  }
  return directory;
};
