// Starts the slowest files first, so that the workers end together. In a fresh clone Jest has no times to go by.
const { default: Sequencer } = require('@jest/test-sequencer');

const SLOWEST_FIRST = [
  'real/libraries',
  'real/package',
  'real/vitest',
  'command/measure',
  'real/measure',
  'real/jest',
  'real/bundler-catch-all',
  'real/jest-defer',
  'real/bundlers',
  'real/babel-loader-cache',
  'real/vite',
  'real/jest-cache',
  'real/docs',
  'real/next',
  'real/jest-defer-graphs',
  'real/jest-mocks',
];

function rankOf({ path }) {
  const index = SLOWEST_FIRST.findIndex((name) => path.replaceAll('\\', '/').endsWith(`/test/${name}.test.ts`));
  return index < 0 ? SLOWEST_FIRST.length : index;
}

module.exports = class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => rankOf(a) - rankOf(b));
  }
};
