import { dirname, join, relative, resolve, sep } from 'node:path';
import { isDirectory, isFile, isInstalled, realPathOf } from '../files/disk';
import { manifestIn, packageScopeOf, type PackageScope } from '../files/manifest';
import { idOf, Memo } from '../files/memo';
import { withKnownExtension, withLikelyExtensions } from './extensions';
import { findPackage, moduleFoldersFor } from './find-package';
import { lookUpSubpath, subpathsOf } from './package-exports';
import type { ResolverOptions } from './resolver-options';
import { isPath, isWithin, packageNameOf } from './specifier-kinds';
import { tsconfigFor } from './tsconfig';

/** A real path, false for what the host replaces with something that is no file, or undefined if nothing is found. */
export type Resolution = string | false | undefined;

/** Two files fit, and the host's settings, which we cannot see, decide between them. */
const AMBIGUOUS = '\0ambiguous';

/** A model of the host's resolver. It reads only watched paths, so it knows when its answers go out of date. */
export class Resolver {
  /** Gives no answer where hosts differ, as for `./a` with a.mjs beside a/index.js. */
  readonly strict: Resolver;
  private readonly answers = new Memo<string, Map<string, Resolution>>();
  private readonly moduleFolders = new Memo<string, string[]>();

  constructor(
    readonly options: ResolverOptions,
    private readonly isStrict = false,
  ) {
    this.strict = isStrict ? this : new Resolver(options, true);
  }

  resolve(specifier: string, directory: string): Resolution {
    const answers = this.answers.get(directory, () => new Map());
    if (answers.has(specifier)) return answers.get(specifier);
    // A replacement that leads back to itself finds nothing.
    answers.set(specifier, undefined);
    const found = this.resolveMapped(specifier, directory);
    const answer = found === AMBIGUOUS ? undefined : found && this.withFileReplaced(realPathOf(found));
    answers.set(specifier, answer);
    return answer;
  }

  /** The file that a module's import leads to, if it leads to one. */
  fileOf(source: string, importer: string): string | undefined {
    return this.resolve(source, dirname(importer)) || undefined;
  }

  findPackage(name: string, directory: string): string | undefined {
    return findPackage(name, directory, this.moduleFoldersFor(directory));
  }

  private moduleFoldersFor(directory: string): string[] {
    return this.moduleFolders.get(directory, () => [...moduleFoldersFor(directory, this.options.modules)]);
  }

  private resolveMapped(written: string, directory: string): Resolution {
    const specifier = this.options.mapSpecifier?.(written, directory) ?? this.withAlias(written);
    if (specifier === false) return false;
    if (isPath(specifier)) return this.resolvePath(resolve(directory, specifier), /(^|\/)\.{0,2}$/.test(specifier));

    const scope = packageScopeOf(directory);
    const replacement = scope && this.replacementIn(scope, [specifier]);
    if (scope && replacement !== undefined) return replacement && this.resolve(replacement, scope.directory);

    const installed = this.resolveBare(specifier, directory, scope);
    if (this.options.ignoresTsconfig || isInstalled(directory + sep)) return installed;
    for (const path of tsconfigFor(directory)?.pathsFor(specifier) ?? []) {
      const mapped = this.resolvePath(path);
      if (!mapped) continue;
      // Many hosts read tsconfig.json only with a plugin.
      return this.isStrict && installed && realPathOf(installed) !== realPathOf(mapped) ? AMBIGUOUS : mapped;
    }
    return installed;
  }

  private withAlias(specifier: string): string {
    for (const [key, replacement] of Object.entries(this.options.aliases ?? {})) {
      if (key === `${specifier}$`) return replacement;
      if (isWithin(specifier, key) && !isWithin(specifier, replacement))
        return replacement + specifier.slice(key.length);
    }
    return specifier;
  }

  private resolveBare(specifier: string, directory: string, scope: PackageScope | undefined): Resolution {
    const { conditions, ignoresExports } = this.options;
    if (specifier.startsWith('#')) {
      const target = ignoresExports ? undefined : lookUpSubpath(scope?.manifest.imports, specifier, conditions);
      return scope && target && this.resolve(target, scope.directory);
    }
    const name = packageNameOf(specifier);
    const subpath = `.${specifier.slice(name.length)}`;
    const isSelfReference = scope?.manifest.name === name && scope.manifest.exports && !ignoresExports;
    const folder = isSelfReference ? scope.directory : this.findPackage(name, directory);
    if (folder === undefined) {
      // A module folder such as src may hold plain files.
      const files = this.moduleFoldersFor(directory).map((modules) => this.resolvePath(join(modules, specifier)));
      return files.find(Boolean);
    }
    const exports = ignoresExports ? undefined : manifestIn(folder)?.exports;
    if (!exports) return this.resolvePath(join(folder, subpath), subpath === '.' && isInstalled(folder));
    const target = lookUpSubpath(subpathsOf(exports), subpath, conditions);
    return target !== undefined && isFile(join(folder, target)) ? join(folder, target) : undefined;
  }

  private resolvePath(path: string, isFolder = false): string | undefined {
    const known = isFolder ? undefined : withKnownExtension(path, this.options.extensions ?? []);
    if (known) return known;
    const inFolder = (): string | undefined => (isDirectory(path) ? this.resolveFolder(path) : undefined);
    if (isFolder) return inFolder();
    const likely = withLikelyExtensions(path);
    const first = likely.next().value as string | undefined;
    if (first === undefined) return inFolder();
    // Every host that tries the extension takes the file first, and all of them try .js.
    const folderFile = first === `${path}.js` ? undefined : inFolder();
    if (this.isStrict && (folderFile || !likely.next().done)) return AMBIGUOUS;
    return (this.options.extensions && folderFile) || first;
  }

  private resolveFolder(folder: string): string | undefined {
    const manifest = manifestIn(folder);
    for (const field of manifest ? this.options.mainFields : []) {
      const main = manifest?.[field];
      const path = typeof main === 'string' ? resolve(folder, main) : folder;
      // `"main": ".."` would lead round in a circle.
      const file = (folder + sep).startsWith(path + sep) ? undefined : this.resolvePath(path);
      if (file) return file;
    }
    const index = join(folder, 'index');
    return isDirectory(index) ? withKnownExtension(index, ['.js']) : this.resolvePath(index);
  }

  /** What a field such as `"browser": { "./a.js": "./a-web.js" }` puts in the place of a key. */
  private replacementIn({ manifest }: PackageScope, keys: readonly string[]): Resolution {
    for (const field of this.options.aliasFields) {
      const map = manifest[field];
      for (const key of typeof map === 'object' && map !== null ? keys : []) {
        const replacement = (map as Record<string, unknown>)[key];
        if (replacement === false || (typeof replacement === 'string' && replacement !== key)) return replacement;
      }
    }
    return undefined;
  }

  private withFileReplaced(file: string): Resolution {
    const scope = this.options.aliasFields.length ? packageScopeOf(dirname(file)) : undefined;
    if (!scope || !this.options.aliasFields.some((field) => typeof scope.manifest[field] === 'object')) return file;
    const subpath = relative(scope.directory, file).split(sep).join('/');
    const replacement = this.replacementIn(scope, [`./${subpath}`, `./${subpath.replace(/\.\w+$/, '')}`, subpath]);
    if (replacement === undefined) return file;
    const own = replacement && this.resolvePath(resolve(scope.directory, replacement));
    return own && own !== AMBIGUOUS ? realPathOf(own) : replacement && this.resolve(replacement, scope.directory);
  }
}

const byObject = new WeakMap<ResolverOptions, Resolver>();
const byContent = new Map<string, Resolver>();

/** Equal options share one resolver, and so all that has been read with it. */
export function resolverFor(options: ResolverOptions): Resolver {
  let resolver = byObject.get(options);
  if (!resolver) {
    const key = JSON.stringify([options, idOf(options.mapSpecifier)]);
    resolver = byContent.get(key) ?? new Resolver(options);
    byContent.set(key, resolver);
    byObject.set(options, resolver);
  }
  return resolver;
}
