import { dirname } from 'node:path';
import type { PackageLoading } from '../../../deciding/host';
import { isInstalled } from '../../../files/paths';
import { withSlashes } from '../../../options/paths';
import type { Rule } from '../../../options/rule';
import type { Project } from '../../../project/project';
import { ifReadable } from '../../../project/records';
import { packageNameOf } from '../../../resolve/specifier-kinds';
import { isListedForPrebundling, type PackageRules } from '../package-loading';
import type { Patterns, TestConfig, ViteConfig } from '../types';

/** `undeclared` is an ES module that only a bundler takes for one. */
function formatOf({ files, records }: Project, file: string): 'module' | 'commonjs' | 'undeclared' {
  if (!/\.[cm]?js$/.test(file)) return 'undeclared';
  if (files.isDeclaredEsm(file)) return 'module';
  return file.endsWith('.js') && ifReadable(() => records.exportsOf(file).format) === 'esm' ? 'undeclared' : 'commonjs';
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
export function vitestPackageRules(
  project: Project,
  config: ViteConfig,
  tests: () => readonly TestConfig[],
): PackageRules {
  const isListed = (file: string): boolean => tests().every(({ server }) => matchesPath(server?.deps?.inline, file));
  return {
    packageLoading(specifier, file): PackageLoading | undefined {
      const external = tests().every(({ deps }) => deps?.interopDefault !== false) ? 'external-unwrapped' : 'external';
      if (isListedForPrebundling(config, specifier)) return 'prebundled';
      if (file === undefined) return isListed(`/node_modules/${packageNameOf(specifier)}/`) ? undefined : external;
      return isListed(file) || (isInstalled(file) && formatOf(project, file) === 'undeclared') ? undefined : external;
    },
    // Inlined CommonJS still hands its `require` calls to Node. A module that we imported would be inlined as a second
    // copy, and a style module would fail on its sheet.
    isIndivisible: (specifier, file, rule) =>
      isInstalled(file) &&
      isListed(file) &&
      formatOf(project, file) === 'commonjs' &&
      rule?.libraryName === specifier &&
      staysInBuild(rule, file),
  };
}
