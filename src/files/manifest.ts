import { dirname, join } from 'node:path';
import { isFile, isInstalled } from './disk';
import { Memo } from './memo';
import { defineFact, textOf } from './watched';

/** A package.json. Its fields are as the author wrote them, so their types are not known. */
export type Manifest = Readonly<Record<string, unknown>>;

export interface PackageScope {
  directory: string;
  manifest: Manifest;
}

// A damaged manifest reads as empty: reporting it is the host's job.
const readManifest = defineFact('manifest', (path): Manifest => {
  try {
    return Object(JSON.parse(textOf(path))) as Manifest;
  } catch {
    return {};
  }
});

export const manifestPathIn = (directory: string): string => join(directory, 'package.json');

export function manifestIn(directory: string): Manifest | undefined {
  const path = manifestPathIn(directory);
  return isFile(path) ? readManifest(path) : undefined;
}

const scopes = new Memo<string, PackageScope | undefined>();

/** The nearest package.json, in the folder or above it. */
export function packageScopeOf(directory: string): PackageScope | undefined {
  return scopes.get(directory, () => {
    const manifest = manifestIn(directory);
    if (manifest) return { directory, manifest };
    return dirname(directory) === directory ? undefined : packageScopeOf(dirname(directory));
  });
}

const roots = new Memo<string, string>();

/** The folder of the package that a file belongs to. A package.json without a name only marks a build's folder. */
export function packageRootOf(file: string): string {
  return roots.get(dirname(file), () => {
    const installed = isInstalled(file) && /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
    if (installed) return installed;
    const nearest = packageScopeOf(dirname(file));
    let scope = nearest;
    while (scope && scope.manifest.name === undefined)
      scope = dirname(scope.directory) === scope.directory ? undefined : packageScopeOf(dirname(scope.directory));
    return (scope ?? nearest)?.directory ?? '';
  });
}

/** Whether Node takes the file for an ES module by its name and package alone. */
export function isDeclaredEsm(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  return packageScopeOf(dirname(file))?.manifest.type === 'module';
}

export function dependsOn(manifest: Manifest | undefined, name: string, fields: readonly string[]): boolean {
  return fields.some((field) => Object.keys(Object(manifest?.[field]) as object).includes(name));
}
