import { join } from 'node:path';
import type { Files } from '../../files/files';
import { serialize } from '../../options/json';
import type { Project } from '../../project/project';
import { bundlerResolverOptions, type ResolverOptions } from '../../resolve/resolver-options';
import { isWithin } from '../../resolve/specifier-kinds';
import type { Alias, ViteConfig } from './types';

const DEFAULT_EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'];

/** The first alias that matches is the only one that Vite applies. */
export function aliasFor(aliases: readonly Alias[], specifier: string): Alias | undefined {
  return aliases.find(({ find }) =>
    typeof find === 'string' ? isWithin(specifier, find) : specifier.search(find) >= 0,
  );
}

/** In `{ '@': '/src' }`, the path starts at the project's root. */
function fromRoot(files: Files, path: string, root: string): string {
  const [, name] = /^\/([^/]+)/.exec(path) ?? [];
  const first = name && !path.startsWith(`${root}/`) && join(root, name);
  return first && (files.isDirectory(first) || files.isFile(first)) ? join(root, path) : path;
}

const isText = ({ find, customResolver }: Alias): boolean => typeof find === 'string' && !customResolver;

/** Equal aliases get the same function, so that a second build or environment shares all that the first has resolved. */
function specifierMapper(project: Project, aliases: readonly Alias[], root: string): ResolverOptions['mapSpecifier'] {
  const mapSpecifier = (specifier: string): string | false | undefined => {
    const entry = aliasFor(aliases, specifier);
    if (!entry || isText(entry)) return undefined;
    return !entry.customResolver && fromRoot(project.files, specifier.replace(entry.find, entry.replacement), root);
  };
  // Vite also lets a function pass as a replacement, and two functions cannot be compared.
  if (aliases.some(({ replacement }) => typeof replacement !== 'string')) return mapSpecifier;
  const rows = aliases.map(({ find, replacement, customResolver }) => [find, replacement, Boolean(customResolver)]);
  return project.cached(specifierMapper, serialize([root, rows]), () => mapSpecifier);
}

function aliasOptions(project: Project, config: ViteConfig): Pick<ResolverOptions, 'aliases' | 'mapSpecifier'> {
  const aliases: Record<string, string> = {};
  const { resolve, root } = config;
  for (const { find, replacement } of resolve.alias.filter(isText))
    aliases[String(find)] ??= fromRoot(project.files, replacement, root);
  return { aliases, mapSpecifier: specifierMapper(project, [...resolve.alias], root) };
}

export function resolverOptionsOf(project: Project, config: ViteConfig, isSsr: boolean): ResolverOptions {
  const { resolve, isProduction, consumer } = config;
  const usual = bundlerResolverOptions(isSsr ? 'node' : 'browser', ['import', 'development|production']);
  // Before Vite 6, configured conditions were added to the usual ones.
  const conditions = [...(consumer ? ['import'] : usual.conditions), ...(resolve.conditions ?? [])];
  const browserField = resolve.browserField && !isSsr ? ['browser'] : [];
  const mainFields = [...browserField, ...(resolve.mainFields ?? usual.mainFields), 'main'];
  return {
    conditions: conditions.map((name) =>
      name === 'development|production' ? (isProduction ? 'production' : 'development') : name,
    ),
    mainFields,
    aliasFields: mainFields.includes('browser') ? ['browser'] : [],
    extensions: resolve.extensions ?? DEFAULT_EXTENSIONS,
    ignoresTsconfig: !resolve.tsconfigPaths && !config.plugins.some(({ name }) => name.includes('tsconfig')),
    ...aliasOptions(project, config),
  };
}
