import type { TestRunner } from './internals';

// Jest passes whatever a test runner requires as it loads through the transformers, so the rest is required later.
const testRunner: TestRunner = (...args) => (require('./run-tests') as typeof import('./run-tests')).runTests(...args);

export = testRunner;
