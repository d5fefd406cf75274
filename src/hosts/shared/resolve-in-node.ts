// Asks Node's own resolver, for the tools that we load and for code that runs in this process.
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** Undefined if the specifier does not resolve. */
export function resolveRequire(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

export const resolveFrom = (directory: string, specifier: string): string | undefined =>
  resolveRequire(specifier, join(directory, 'index.js'));

/** Follows a chain of packages, each a dependency of the one before, and gives the last one's package.json. */
export const manifestThrough = (start: string, packageNames: readonly string[]): string | undefined =>
  packageNames.reduce<string | undefined>(
    (importer, name) => importer && resolveRequire(`${name}/package.json`, importer),
    start,
  );
