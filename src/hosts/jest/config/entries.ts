// What withOnDemand writes into Jest's configuration, and how the transformer reads it back.
import type { ProjectConfig, TransformEntry } from '../project-config';

export const ENTRY_POINT = require.resolve('../../../jest');
export const TEST_RUNNER = require.resolve('../defer/test-runner');

/** The files that need no compiler, and so can be edited where the user's transformer does not reach. */
export const PLAIN_SCRIPT = '[.]c?js$';
const START = `^(?!.*${PLAIN_SCRIPT}).*(?:`;

/** An entry of `transformIgnorePatterns` that lets plain scripts through. */
export const sparingScripts = (pattern: string): string => `${START}${pattern})`;

export const originalPattern = (pattern: string): string =>
  pattern.startsWith(START) ? pattern.slice(START.length, -1) : pattern;

/** Matches the files that the user's own `transformIgnorePatterns` keep from their transformer. */
export function ignoredByUser({ transformIgnorePatterns = [] }: ProjectConfig): (file: string) => boolean {
  const expressions = transformIgnorePatterns.map((pattern) => new RegExp(originalPattern(pattern)));
  return (file) => expressions.some((expression) => expression.test(file));
}

/** The entry of `transform` that Jest takes for a file. */
export const entryFor = ({ transform = [] }: ProjectConfig, file: string): TransformEntry | undefined =>
  transform.find(([pattern]) => new RegExp(pattern).test(file));

const SCRIPTS = ['js', 'jsx', 'cjs', 'mjs', 'ts', 'tsx', 'cts', 'mts'].map((extension) => `/src/file.${extension}`);

/** `legacy/.+\.js$` names a folder too, so its ending is tried by itself. */
export function matchesScripts(pattern: string): boolean {
  const ending = pattern.slice(Math.max(0, pattern.lastIndexOf('\\.'), pattern.lastIndexOf('[.]')));
  return [pattern, ending].some((source) => {
    try {
      return SCRIPTS.some((file) => new RegExp(source).test(file));
    } catch {
      return false;
    }
  });
}
