import { isAbsolute } from 'node:path';
import { DiagnosticError, quote } from '../../../diagnostics/diagnostic';
import { resolveFrom } from '../../shared/resolve-in-node';
import { requireOrImport, withRootDir } from '../load-module';
import type { JestConfig } from './types';

const EXTENSIONS = ['.json', '.js', '.cjs', '.mjs', ''];

function findPreset(preset: string, rootDir: string): string | undefined {
  const path = withRootDir(preset, rootDir);
  const stems = [...(path.startsWith('.') || isAbsolute(path) ? [path] : []), `${path}/jest-preset`];
  for (const candidate of stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))) {
    const file = resolveFrom(rootDir, candidate);
    if (file) return file;
  }
  return undefined;
}

const exportOf = (loaded: JestConfig & { default?: JestConfig }): JestConfig => loaded.default ?? loaded;

/** Reads a preset as Jest would. Gives a promise for an ES module. */
export function loadPreset(preset: string, rootDirs: readonly string[]): JestConfig | Promise<JestConfig> {
  const path = rootDirs.map((rootDir) => findPreset(preset, rootDir)).find(Boolean);
  if (!path) {
    throw new DiagnosticError({
      code: 'invalid-option',
      message: `Jest's preset ${quote(preset)} cannot be found from ${rootDirs[0]}.`,
      hint: 'Install it, or give the configuration an absolute "rootDir".',
    });
  }
  return requireOrImport(path, exportOf);
}
