import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SETTINGS = ['node_modules', 'package.json', 'tsconfig.json', 'jsconfig.json'];

/**
 * Gives the nearest folder that has a say in how esbuild resolves a package's name. Up to there, the name means the
 * same from every folder. Make one for each build.
 */
export function resolutionScopes(): (directory: string) => string {
  const scopes = new Map<string, string>();
  return function scopeOf(directory: string): string {
    const parent = dirname(directory);
    const scope =
      scopes.get(directory) ??
      (parent === directory || SETTINGS.some((name) => existsSync(join(directory, name)))
        ? directory
        : scopeOf(parent));
    scopes.set(directory, scope);
    return scope;
  };
}
