import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Files, PackageScope } from '../files/files';
import { isInstalled } from '../files/paths';
import { isText } from '../options/schema';
import { hasPlatformFile, withLikelyExtensions } from './extensions';
import { askYarn } from './find-package';
import { lookUpSubpath, subpathsOf } from './package-exports';
import type { Resolution, ResolverOptions } from './resolver-options';
import { isBuiltIn, isPath, isWithin, packageNameOf } from './specifier-kinds';
import type { Tsconfigs } from './tsconfig';

/** The search for one specifier's file. It follows the likeliest way, and notes where hosts part from it. */
export class Search {
  /** Two files fit, and the host's settings, which we cannot see, decide between them. */
  isAmbiguous = false;
  /** tsconfig.json leads away from an installed package, and many hosts read it only with a plugin. */
  dependsOnTsconfig = false;
  /** The file has an extension that the host may not try, and it would then look further. */
  private isGuess = false;
  private steps = 0;

  constructor(
    private readonly files: Files,
    private readonly tsconfigs: Tsconfigs,
    private readonly options: ResolverOptions,
    private readonly moduleFoldersFor: (directory: string) => string[],
  ) {}

  resolve(written: string, directory: string): Resolution {
    // With `"browser": { "a": "b", "b": "a" }`, a specifier leads back to itself.
    if (++this.steps > 16) return this.ambiguous(undefined);
    const specifier = this.options.mapSpecifier?.(written, directory) ?? this.withAlias(written);
    if (specifier === false) return false;
    if (/(^|\/)\.\.?$/.test(specifier) && isPath(specifier)) return this.resolveAsFolder(resolve(directory, specifier));
    if (isPath(specifier)) return this.resolvePath(resolve(directory, specifier), specifier.endsWith('/'));

    const scope = this.files.packageScopeOf(directory);
    const replacement = scope && this.replacementIn(scope, [specifier]);
    if (replacement !== undefined) return replacement;

    const found = this.withTsconfig(specifier, directory, this.resolveBare(specifier, directory, scope));
    // Node takes its own `util`, and a bundler for the browser the one on disk.
    return found && isBuiltIn(specifier) ? this.ambiguous(found) : found;
  }

  private ambiguous(likeliest: Resolution): Resolution {
    this.isAmbiguous = true;
    return likeliest;
  }

  private withAlias(specifier: string): string {
    for (const [key, replacement] of Object.entries(this.options.aliases ?? {})) {
      if (key === `${specifier}$`) return replacement;
      if (isWithin(specifier, key) && !isWithin(specifier, replacement))
        return replacement + specifier.slice(key.length);
    }
    return specifier;
  }

  private withTsconfig(specifier: string, directory: string, installed: Resolution): Resolution {
    if (this.options.ignoresTsconfig || isInstalled(directory + sep)) return installed;
    for (const path of this.tsconfigs.forDirectory(directory)?.pathsFor(specifier) ?? []) {
      const mapped = this.resolvePath(path);
      if (!mapped) continue;
      this.dependsOnTsconfig ||= Boolean(installed) && installed !== mapped;
      return mapped;
    }
    return installed;
  }

  private resolveBare(specifier: string, directory: string, scope: PackageScope | undefined): Resolution {
    const { files } = this;
    const { conditions, ignoresExports } = this.options;
    if (specifier.startsWith('#')) {
      const target = ignoresExports ? undefined : lookUpSubpath(scope?.manifest.imports, specifier, conditions);
      if (!scope || !target) return undefined;
      return isPath(target) ? this.resolveTarget(target, scope.directory) : this.resolve(target, scope.directory);
    }
    const name = packageNameOf(specifier);
    const subpath = `.${specifier.slice(name.length)}`;
    const isSelfReference = scope?.manifest.name === name && scope.manifest.exports && !ignoresExports;
    const known = isSelfReference ? scope.directory : askYarn(name, directory);
    const folders = known ? [known] : this.moduleFoldersFor(directory).map((modules) => join(modules, name));
    for (const [index, folder] of folders.entries()) {
      const exports = ignoresExports ? undefined : files.manifestIn(folder)?.exports;
      if (exports && subpath === '.') this.noteFileBeside(folder);
      if (exports) return this.resolveTarget(lookUpSubpath(subpathsOf(exports), subpath, conditions), folder);
      // A module folder such as src may hold plain files.
      const found =
        subpath === '.' && isInstalled(folder)
          ? this.resolveAsFolder(folder)
          : this.resolvePath(join(folder, subpath), subpath.endsWith('/'));
      if (this.isGuess && folders.slice(index + 1).some(files.isDirectory)) return this.ambiguous(found);
      if (found !== undefined) return found;
      // `require` goes on to a farther copy of the package, and `import` does not.
      if (files.manifestIn(folder)) return undefined;
    }
    return undefined;
  }

  /** A path in `exports` or `imports` is written in full, and stays inside the package. */
  private resolveTarget(target: string | undefined, folder: string): Resolution {
    if (!target?.startsWith('./') || /\/(\.{0,2}|node_modules)(\/|$)/.test(target)) return undefined;
    return this.files.isFile(join(folder, target)) ? this.withFileReplaced(join(folder, target)) : undefined;
  }

  /** For `..` or `kit`, some hosts first try a file beside the folder. */
  private noteFileBeside(folder: string): void {
    this.isAmbiguous ||= withLikelyExtensions(this.files, folder).length > 0;
  }

  private resolveAsFolder(folder: string): Resolution {
    this.noteFileBeside(folder);
    return this.resolvePath(folder, true);
  }

  resolvePath(path: string, isFolder = false): Resolution {
    const replacement = this.replacementOf(path, ['']);
    if (replacement !== undefined) return isFolder ? this.ambiguous(replacement) : replacement;
    const inFolder = (): Resolution => (this.files.isDirectory(path) ? this.resolveFolder(path) : undefined);
    return isFolder ? inFolder() : this.files.isFile(path) ? this.files.realPathOf(path) : this.extend(path, inFolder);
  }

  /** Tries the path with each extension, and then as a folder. */
  private extend(path: string, inFolder: () => Resolution): Resolution {
    const { files, options } = this;
    if (options.mayPreferPlatformFiles && hasPlatformFile(files, path)) this.isAmbiguous = true;
    const known = options.extensions?.find((extension) => files.isFile(path + extension));
    const [first, second] = known ? [path + known] : withLikelyExtensions(files, path);
    // webpack applies the key "./a.js" to `./a` even if there is no such file.
    if (first !== `${path}.js` && this.replacementOf(path, ['.js']) !== undefined) this.isAmbiguous = true;
    if (first === undefined) return inFolder();
    // Every host that tries the extension takes the file first, and all of them try .js.
    const folderFile = known || first === `${path}.js` ? undefined : inFolder();
    this.isGuess = !known && first !== `${path}.js`;
    this.isAmbiguous ||= folderFile !== undefined || second !== undefined;
    return (options.extensions && folderFile) || this.withFileReplaced(first);
  }

  private resolveFolder(folder: string): Resolution {
    const manifest = this.files.manifestIn(folder);
    const index = join(folder, 'index');
    const inIndex = (): Resolution => this.replacementOf(index, ['']) ?? this.extend(index, () => undefined);
    const mains = this.options.mainFields.map((field) => manifest?.[field]).filter(isText);
    for (const main of mains) {
      const path = resolve(folder, main);
      // `"main": ".."` would lead round in a circle.
      const leadsUp = (folder + sep).startsWith(path + sep);
      // webpack follows a second package.json in the folder that the first one names, and Node does not.
      this.isAmbiguous ||= leadsUp
        ? this.files.isFile(`${path}.js`)
        : this.options.mainFields.some((inner) => this.files.manifestIn(path)?.[inner]);
      const file = leadsUp ? undefined : main.endsWith('/') ? this.resolveAsFolder(path) : this.resolvePath(path);
      if (file === undefined) continue;
      const hasOtherMain = mains.some((other) => other !== main);
      return this.isGuess && (hasOtherMain || (inIndex() ?? file) !== file) ? this.ambiguous(file) : file;
    }

    return inIndex();
  }

  private withFileReplaced(file: string): Resolution {
    const replacement = this.replacementOf(file, ['']);
    if (replacement !== undefined) return replacement;
    // esbuild and Vite apply the keys "./a" and "./b" to `./a.js` and `./b/index.js`, and webpack does not.
    const loose = this.replacementOf(file.replace(/([\\/]index)?\.\w+$/, ''), ['', `${sep}index`]);
    return loose === undefined ? this.files.realPathOf(file) : this.ambiguous(loose);
  }

  /** What a field such as `"browser": { "./a.js": "./a-web.js" }` puts in the place of a path with one of the endings. */
  private replacementOf(path: string, endings: readonly string[]): Resolution {
    const { aliasFields } = this.options;
    const scope = aliasFields.length ? this.files.packageScopeOf(dirname(path)) : undefined;
    if (!scope || !aliasFields.some((field) => typeof scope.manifest[field] === 'object')) return undefined;
    const subpaths = endings.map((ending) => (relative(scope.directory, path) + ending).split(sep).join('/'));
    return this.replacementIn(scope, [...subpaths, ...subpaths.map((subpath) => `./${subpath}`)]);
  }

  private replacementIn({ manifest, directory }: PackageScope, keys: readonly string[]): Resolution {
    for (const field of this.options.aliasFields) {
      const map = Object(manifest[field]) as Record<string, unknown>;
      const matches = typeof manifest[field] === 'object' ? keys.filter((key) => key in map) : [];
      for (const key of matches) {
        const replacement = map[key];
        // Hosts differ on which of "a.js" and "./a.js" wins, and on a last slash.
        this.isAmbiguous ||= matches.some((other) => map[other] !== replacement) || String(replacement).endsWith('/');
        if (replacement === false) return false;
        if (typeof replacement !== 'string' || replacement === key) continue;
        // Some packages leave out the `./`, which only some hosts allow.
        const file =
          this.resolve(replacement, directory) ?? this.ambiguous(this.resolve(`./${replacement}`, directory));
        return this.isGuess ? this.ambiguous(file) : file;
      }
    }
    return undefined;
  }
}
