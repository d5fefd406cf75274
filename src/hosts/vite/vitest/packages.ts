import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInstalled } from '../../../files/paths';
import { statementsOf } from '../../../modules/scan';
import { withSlashes } from '../../../options/paths';
import type { Rule } from '../../../options/rule';
import { packageNameOf } from '../../../resolve/specifier-kinds';
import { isListedForPrebundling, type PackageRules } from '../package-loading';
import type { Patterns, TestConfig, ViteConfig } from '../types';

function readText(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

function isInModulePackage(directory: string): boolean {
  const manifest = readText(join(directory, 'package.json'));
  if (manifest !== undefined) return /"type"\s*:\s*"module"/.test(manifest);
  return dirname(directory) !== directory && isInModulePackage(dirname(directory));
}

/** `undeclared` is an ES module that only a bundler takes for one. */
function formatOf(file: string): 'module' | 'commonjs' | 'undeclared' {
  if (file.endsWith('.cjs')) return 'commonjs';
  if (file.endsWith('.mjs') || (file.endsWith('.js') && isInModulePackage(dirname(file)))) return 'module';
  return !file.endsWith('.js') || statementsOf(readText(file) ?? '', file).length ? 'undeclared' : 'commonjs';
}

/** Vitest matches these against the file's path. */
function matchesPath(patterns: Patterns, file: string): boolean {
  if (typeof patterns === 'boolean' || patterns === undefined) return patterns ?? false;
  const path = withSlashes(file);
  return [patterns]
    .flat()
    .some((pattern) =>
      typeof pattern === 'string' ? path.includes(`/node_modules/${pattern}`) : path.search(pattern) >= 0,
    );
}

/** Whether the rule's paths lead into the build that holds `entry`, rather than into an ES build beside it. */
function staysInBuild({ auto, convention, libraryName }: Rule, entry: string): boolean {
  if (auto || !convention.dependsOnlyOnNames) return auto;
  const path = convention.modulePath('a', { opts: { filename: entry } });
  return path === undefined || dirname(path) === libraryName || withSlashes(dirname(entry)).endsWith(dirname(path));
}

/** Vitest has Node load a package's files if Node can and `server.deps.inline` does not list them. */
export function vitestPackageRules(config: ViteConfig, tests: () => readonly TestConfig[]): PackageRules {
  const formats = new Map<string, ReturnType<typeof formatOf>>();
  const format = (file: string): ReturnType<typeof formatOf> => {
    if (!formats.has(file)) formats.set(file, formatOf(file));
    return formats.get(file) ?? 'undeclared';
  };
  const isListed = (file: string): boolean => tests().every(({ server }) => matchesPath(server?.deps?.inline, file));
  return {
    packageLoading(specifier, file): 'external' | 'prebundled' | undefined {
      if (isListedForPrebundling(config, specifier)) return 'prebundled';
      if (file === undefined) return isListed(`/node_modules/${packageNameOf(specifier)}/`) ? undefined : 'external';
      return isListed(file) || (isInstalled(file) && format(file) === 'undeclared') ? undefined : 'external';
    },
    // Inlined CommonJS still hands its `require` calls to Node. A module that we imported would be inlined as a second
    // copy, and a style module would fail on its sheet.
    isIndivisible: (specifier, file, rule) =>
      isInstalled(file) &&
      isListed(file) &&
      format(file) === 'commonjs' &&
      rule?.libraryName === specifier &&
      staysInBuild(rule, file),
  };
}
