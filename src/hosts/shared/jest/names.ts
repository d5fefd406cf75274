/** The property of the sandbox's global through which compiled files reach the run-time code. */
export const GLOBAL_NAME = '__onDemand__';

/** Paths that suggest a test, a set-up file or a test helper. */
export const TEST_SUPPORT_PATH =
  /jest|setup|mock|(?:\b|_)(?:tests?|specs?|testing(?!-library))(?:\b|_)|test-?(?:util|helper)/i;
