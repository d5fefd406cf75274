import { existsSync } from 'node:fs';
import { join } from 'node:path';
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
function fromRoot(path: string, root: string): string {
  const [, folder] = /^\/([^/]+)/.exec(path) ?? [];
  return folder && !path.startsWith(`${root}/`) && existsSync(join(root, folder)) ? join(root, path) : path;
}

function aliasOptions({ resolve: { alias }, root }: ViteConfig): Pick<ResolverOptions, 'aliases' | 'mapSpecifier'> {
  const aliases: Record<string, string> = {};
  const isText = (entry: Alias): boolean => typeof entry.find === 'string' && !entry.customResolver;
  for (const { find, replacement } of alias.filter(isText)) aliases[String(find)] ??= fromRoot(replacement, root);
  return {
    aliases,
    mapSpecifier(specifier): string | false | undefined {
      const entry = aliasFor(alias, specifier);
      if (!entry || isText(entry)) return undefined;
      return entry.customResolver ? false : fromRoot(specifier.replace(entry.find, entry.replacement), root);
    },
  };
}

export function resolverOptionsOf(config: ViteConfig, isSsr: boolean): ResolverOptions {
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
    ...aliasOptions(config),
  };
}
