import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Answers } from '../files/answers';
import type { Files, PackageScope } from '../files/files';
import { isInstalled } from '../files/paths';
import { withKnownExtension, withLikelyExtensions } from './extensions';
import { findPackage, moduleFoldersFor } from './find-package';
import { lookUpSubpath, subpathsOf } from './package-exports';
import type { Resolution, ResolverOptions } from './resolver-options';
import { isPath, isWithin, packageNameOf } from './specifier-kinds';
import type { Tsconfigs } from './tsconfig';

/** Two files fit, and the host's settings, which we cannot see, decide between them. */
const AMBIGUOUS = '\0ambiguous';

/** A model of the host's resolver. Every path that it tries is tracked, so its answers go out of date when they should. */
export class Resolver {
  /** Gives no answer where hosts differ, as for `./a` with a.mjs beside a/index.js. */
  readonly strict: Resolver;
  private readonly answers: Answers<string, Resolution>;
  private readonly moduleFolders: Answers<string, string[]>;
  private readonly underWay = new Set<string>();

  constructor(
    readonly files: Files,
    readonly tsconfigs: Tsconfigs,
    readonly options: ResolverOptions,
    private readonly isStrict = false,
  ) {
    this.answers = files.answers();
    this.moduleFolders = files.answers();
    this.strict = isStrict ? this : new Resolver(files, tsconfigs, options, true);
  }

  resolve(specifier: string, directory: string): Resolution {
    const key = `${specifier}\0${directory}`;
    // With `"browser": { "a": "b", "b": "a" }`, a specifier leads back to itself and finds nothing.
    if (this.underWay.size && this.underWay.has(key)) return undefined;
    return this.answers.get(key, () => {
      this.underWay.add(key);
      try {
        const found = this.resolveMapped(specifier, directory);
        return found === AMBIGUOUS ? undefined : found && this.withFileReplaced(this.files.realPathOf(found));
      } finally {
        this.underWay.delete(key);
      }
    });
  }

  /** The file that a module's import leads to, if it leads to one. */
  fileOf(source: string, importer: string): string | undefined {
    return this.resolve(source, dirname(importer)) || undefined;
  }

  findPackage(name: string, directory: string): string | undefined {
    return findPackage(this.files, name, directory, this.moduleFoldersFor(directory));
  }

  private moduleFoldersFor(directory: string): string[] {
    return this.moduleFolders.get(directory, () => [...moduleFoldersFor(this.files, directory, this.options.modules)]);
  }

  private resolveMapped(written: string, directory: string): Resolution {
    const specifier = this.options.mapSpecifier?.(written, directory) ?? this.withAlias(written);
    if (specifier === false) return false;
    if (isPath(specifier)) return this.resolvePath(resolve(directory, specifier), /(^|\/)\.{0,2}$/.test(specifier));

    const scope = this.files.packageScopeOf(directory);
    const replacement = scope && this.replacementIn(scope, [specifier]);
    if (scope && replacement !== undefined) return replacement && this.resolve(replacement, scope.directory);

    const installed = this.resolveBare(specifier, directory, scope);
    if (this.options.ignoresTsconfig || isInstalled(directory + sep)) return installed;
    for (const path of this.tsconfigs.forDirectory(directory)?.pathsFor(specifier) ?? []) {
      const mapped = this.resolvePath(path);
      if (!mapped) continue;
      // Many hosts read tsconfig.json only with a plugin.
      return this.isStrict && installed && this.files.realPathOf(installed) !== this.files.realPathOf(mapped)
        ? AMBIGUOUS
        : mapped;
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
    const exports = ignoresExports ? undefined : this.files.manifestIn(folder)?.exports;
    if (!exports) return this.resolvePath(join(folder, subpath), subpath === '.' && isInstalled(folder));
    const target = lookUpSubpath(subpathsOf(exports), subpath, conditions);
    return target !== undefined && this.files.isFile(join(folder, target)) ? join(folder, target) : undefined;
  }

  private resolvePath(path: string, isFolder = false): string | undefined {
    const known = isFolder ? undefined : withKnownExtension(this.files, path, this.options.extensions ?? []);
    if (known) return known;
    const inFolder = (): string | undefined => (this.files.isDirectory(path) ? this.resolveFolder(path) : undefined);
    if (isFolder) return inFolder();
    const likely = withLikelyExtensions(this.files, path);
    const first = likely.next().value as string | undefined;
    if (first === undefined) return inFolder();
    // Every host that tries the extension takes the file first, and all of them try .js.
    const folderFile = first === `${path}.js` ? undefined : inFolder();
    if (this.isStrict && (folderFile || !likely.next().done)) return AMBIGUOUS;
    return (this.options.extensions && folderFile) || first;
  }

  private resolveFolder(folder: string): string | undefined {
    const manifest = this.files.manifestIn(folder);
    for (const field of manifest ? this.options.mainFields : []) {
      const main = manifest?.[field];
      const path = typeof main === 'string' ? resolve(folder, main) : folder;
      // `"main": ".."` would lead round in a circle.
      const file = (folder + sep).startsWith(path + sep) ? undefined : this.resolvePath(path);
      if (file) return file;
    }
    const index = join(folder, 'index');
    return this.files.isDirectory(index) ? withKnownExtension(this.files, index, ['.js']) : this.resolvePath(index);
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
    const scope = this.options.aliasFields.length ? this.files.packageScopeOf(dirname(file)) : undefined;
    if (!scope || !this.options.aliasFields.some((field) => typeof scope.manifest[field] === 'object')) return file;
    const subpath = relative(scope.directory, file).split(sep).join('/');
    const replacement = this.replacementIn(scope, [`./${subpath}`, `./${subpath.replace(/\.\w+$/, '')}`, subpath]);
    if (replacement === undefined) return file;
    const own = replacement && this.resolvePath(resolve(scope.directory, replacement));
    return own && own !== AMBIGUOUS
      ? this.files.realPathOf(own)
      : replacement && this.resolve(replacement, scope.directory);
  }
}
