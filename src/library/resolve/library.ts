import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { stampOf, statOf } from '../files/disk';
import { trustedUntil } from '../files/freshness';
import { isWithin, type Location } from './locate';
import type { ResolverOptions } from './resolver-options';
import { createResolver, type Resolve } from './resolver';
import type { SourceModule } from '../exports/source-module';

/** A value, with the files and folders that it was read from. */
export interface Finding<Value> {
  value: Value;
  paths: string[];
}

/** One installed library, as one kind of host sees it. */
export class Library {
  private readonly findings = new Map<string, Finding<unknown> & { stamps: string[]; trustedUntil: number }>();
  private links = new WeakMap<SourceModule, Map<string, string>>();
  private resolver?: Resolve;
  private trustEnd = 0;
  readonly isInstalledPackage: boolean;

  constructor(
    readonly name: string,
    readonly location: Location,
    readonly resolverOptions: ResolverOptions,
  ) {
    this.isInstalledPackage = location.root.split(sep).includes('node_modules');
  }

  /** People edit their own folders and workspaces, so only an installed package is trusted for a while. */
  trustedUntil(): number {
    if (this.isInstalledPackage && Date.now() >= this.trustEnd)
      this.trustEnd = trustedUntil(this.location.manifestPath ?? '');
    return this.trustEnd;
  }

  /** Finds once, and again when one of the finding's paths has changed. */
  remember<Value>(key: string, find: () => Finding<Value>): Finding<Value> {
    let known = this.findings.get(key);
    if (known && Date.now() < known.trustedUntil) return known as Finding<unknown> as Finding<Value>;
    const { paths, stamps } = known ?? {};
    if (!known || paths?.some((path, index) => stampOf(statOf(path)) !== stamps?.[index])) {
      if (known) this.links = new WeakMap();
      const finding = find();
      this.findings.set(
        key,
        (known = { ...finding, stamps: finding.paths.map((path) => stampOf(statOf(path))), trustedUntil: 0 }),
      );
    }
    known.trustedUntil = this.trustedUntil();
    return known as Finding<unknown> as Finding<Value>;
  }

  /** Resolves a specifier as the importing file would. */
  resolve(specifier: string, directory = this.location.from): string | undefined {
    return (this.resolver ??= createResolver(this.resolverOptions))(directory, specifier);
  }

  /** Resolves a specifier that stands in one of the library's modules. */
  resolveLink(module: SourceModule, source: string): string | undefined {
    let links = this.links.get(module);
    if (!links) this.links.set(module, (links = new Map()));
    const file = links.get(source) ?? this.resolve(source, dirname(module.file));
    if (file) links.set(source, file);
    return file;
  }

  /** The path from the library's root, with slashes, or undefined for a file outside it or in a dependency. */
  subpathOf(file: string): string | undefined {
    const path = relative(this.location.root, file);
    const segments = path.split(sep);
    return isAbsolute(path) || segments[0] === '..' || segments.includes('node_modules')
      ? undefined
      : segments.join('/');
  }

  /** Whether a folder of the library is neither the entry's own nor above it. */
  isBelow(entry: string, folder: string): boolean {
    return Boolean(this.subpathOf(folder)) && !(dirname(entry) + sep).startsWith(folder + sep);
  }

  /** Where a specifier points if it is read as a plain path, or undefined if that is not inside the library. */
  pathOf(specifier: string): string | undefined {
    const { prefix, root } = this.location;
    return this.contains(specifier) ? join(root, specifier.slice(prefix.length)) : undefined;
  }

  contains(specifier: string): boolean {
    return isWithin(specifier, this.location.prefix);
  }

  plainSpecifier(subpath: string): string {
    return subpath ? `${this.location.prefix}/${subpath}` : this.location.prefix;
  }
}
