import { realpathSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { isBarrel } from '../deciding/barrels/entry';
import { isInstalled } from '../files/paths';
import { currentProject } from '../hosts/shared/current-project';
import { ifReadable } from '../project/records';
import type { ResolverOptions } from '../resolve/resolver-options';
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
    return currentProject().graphFor(this.resolverOptionsFor(importer)).resolver.fileOf(specifier, importer);
  }

  isBarrel(path: string): boolean {
    return isBarrel(currentProject().graphFor(this.resolverOptionsFor(path)), path);
  }

  /** The files that load along with this one. Style sheets and other assets are not looked into. */
  eagerImportsOf(path: string): string[] {
    if (!SOURCE.test(path)) return [];
    if (!isInstalled(path)) return this.read(path).imports.flatMap(({ file, isEager }) => (isEager && file) || []);
    const graph = currentProject().graphFor(this.resolverOptionsFor(path));
    const imports = (ifReadable(() => graph.records.importsOf(path)) ?? []).filter((one) => graph.loads(path, one));
    const sources = [...new Set(imports.map(({ source }) => source))];
    return sources.flatMap((source) => (!builtinModules.includes(source) && graph.resolver.fileOf(source, path)) || []);
  }
}
