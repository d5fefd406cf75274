import { realpathSync } from 'node:fs';
import type { ResolverOptions } from '../deciding/host';
import { importsOfFile, isBarrelFile, isInstalled, resolveFrom } from '../deciding/inspect';
import { readOwnFile, type OwnFile } from './own-file';
import { SOURCE } from './source-files';

/** A broken link has no real path. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Reads each of the project's files at most once, and resolves as the host does. Its paths are real paths. */
export class ProjectFiles {
  readonly own = new Map<string, OwnFile>();

  constructor(private readonly resolverOptionsFor: (filename: string) => ResolverOptions) {}

  read(path: string): OwnFile {
    const own = this.own.get(path) ?? readOwnFile(path, this.resolverOptionsFor(path));
    this.own.set(path, own);
    return own;
  }

  resolve(specifier: string, importer: string): string | undefined {
    return resolveFrom(this.resolverOptionsFor(importer), specifier, importer);
  }

  isBarrel(path: string): boolean {
    return isBarrelFile(path, this.resolverOptionsFor(path));
  }

  /** The files that load along with this one. Style sheets and other assets are not looked into. */
  eagerImportsOf(path: string): string[] {
    if (!SOURCE.test(path)) return [];
    const imports = isInstalled(path)
      ? importsOfFile(this.resolverOptionsFor(path), path)
      : this.read(path).imports.filter(({ isEager }) => isEager);
    return imports.flatMap(({ file }) => file ?? []);
  }
}
