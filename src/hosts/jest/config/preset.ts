import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticError, quote } from '../../../diagnostics/diagnostic';
import type { JestConfig } from './types';

const EXTENSIONS = ['.json', '.js', '.cjs', '.mjs', ''];

function findPreset(preset: string, rootDir: string): string | undefined {
  const path = preset.replace(/^<rootDir>/, () => rootDir);
  const stems = [...(path.startsWith('.') || isAbsolute(path) ? [path] : []), `${path}/jest-preset`];
  const { resolve } = createRequire(join(rootDir, 'package.json'));
  for (const candidate of stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))) {
    try {
      return resolve(candidate);
    } catch {
      // The next extension may exist.
    }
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
  try {
    return exportOf(require(path) as JestConfig);
  } catch (error) {
    if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test((error as { code?: string }).code ?? '')) throw error;
    return import(pathToFileURL(path).href).then(exportOf);
  }
}
