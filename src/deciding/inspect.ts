// What hosts may ask about a project's modules, as the decision sees them.
import { dirname, relative, sep } from 'node:path';
import { isBarrel } from './barrels/entry';
import { hasImports } from './barrels/module-graph';
import { ifReadable, importsOf, loadTimeOf } from '../modules/source-module';
import { manifestIn, packageRootOf, packageScopeOf } from '../files/manifest';
import { conditionsLeadingTo } from '../resolve/package-exports';
import { resolverFor } from '../resolve/resolver';
import { NODE_COMMONJS, type ResolverOptions } from '../resolve/resolver-options';
import { isBuiltInOrAsset } from '../resolve/specifier-kinds';

export { SideEffects } from './barrels/side-effects';
export { isInstalled } from '../files/disk';

export const resolveFrom = (options: ResolverOptions, specifier: string, importer: string): string | undefined =>
  resolverFor(options).fileOf(specifier, importer);

/** The imports, re-exports and `require` calls that run when the module loads. */
export function importsOfFile(
  options: ResolverOptions,
  file: string,
): { specifier: string; file: string | undefined }[] {
  const scanned = (hasImports(file) && ifReadable(() => importsOf(file))) || [];
  const loads = (source: string): boolean => ifReadable(() => loadTimeOf(file))?.loaded.includes(source) ?? true;
  const specifiers = new Set(
    scanned.filter(({ source, isCertain }) => isCertain || loads(source)).map(({ source }) => source),
  );
  return [...specifiers].map((specifier) => ({
    specifier,
    file: isBuiltInOrAsset(specifier) && !specifier.includes('.') ? undefined : resolveFrom(options, specifier, file),
  }));
}

export const isBarrelFile = (file: string, options = NODE_COMMONJS): boolean => isBarrel(resolverFor(options), file);

/** `sideEffects` in the nearest package.json. */
export function declaredSideEffects(file: string): boolean | string[] | undefined {
  const value = packageScopeOf(dirname(file))?.manifest.sideEffects;
  return typeof value === 'boolean' || value === undefined ? value : [value].flat().map(String);
}

/** Each set of conditions under which the `exports` of a file's package names that file. */
export function exportConditionsOf(file: string): string[][] {
  const root = packageRootOf(file);
  return conditionsLeadingTo(manifestIn(root)?.exports, `./${relative(root, file).split(sep).join('/')}`);
}
