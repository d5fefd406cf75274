const { availableParallelism } = require('node:os');

const shared = {
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  // A global is slow to look up in Jest's sandbox. With these as locals, Babel takes a quarter less time.
  sandboxInjectedGlobals: [
    'Array',
    'Boolean',
    'JSON',
    'Map',
    'Math',
    'Number',
    'Object',
    'Set',
    'String',
    'WeakMap',
    'WeakSet',
  ],
  roots: ['<rootDir>/src', '<rootDir>/test'],
  modulePathIgnorePatterns: ['<rootDir>/test/packages/.*/package.json'],
};

module.exports = {
  // Jest leaves one core free, which on two cores is half of them.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  testSequencer: '<rootDir>/test/support/sequencer.js',
  testTimeout: 300_000,
  globalSetup: '<rootDir>/test/support/build.js',
  projects: [
    // Needs only this package's own dependencies.
    {
      ...shared,
      displayName: 'core',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: ['<rootDir>/test/(real|chains|packages)/'],
    },
    // Needs the packages that `npm run setup` installs, and Chromium.
    { ...shared, displayName: 'real', testMatch: ['<rootDir>/test/real/*.test.ts'] },
    // Needs the same, and installs whole tool chains from the registry.
    { ...shared, displayName: 'chains', testMatch: ['<rootDir>/test/chains/*.test.ts'] },
  ],
};
