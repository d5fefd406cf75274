import { sep } from 'node:path';
import { LISTING, MANIFEST } from '../files/facts';
import { manifestPathIn } from '../files/files';
import type { Child } from '../files/look-ups';
import { isInInstalledPackage, isInstalled } from '../files/paths';
import { observationsIn, Reads, type Observation, type Seen } from '../files/tracker';
import type { Project } from './project';

export interface Paths {
  files: Set<string>;
  /** Paths that were looked for and not found, such as ui.js, which would win over ui/index.js. */
  missing: Set<string>;
  /** The links that were followed. Most hosts take only files, and see a link through the package.json behind it. */
  links: Set<string>;
}

/** A few dozen of the project's modules come to this many reads. Installed ones are mostly not listed, and count less. */
const MANY_READS = 256;

/** An answer with more sources than this is about a whole barrel, and all the barrel's importers share it. */
const MANY_SOURCES = 32;

const SOUGHT_UPWARDS = /^(node_modules|(package|[jt]sconfig)\.json)$/;

/** What a host's watcher and cache have to follow, for an output to stay true. */
export class Dependencies {
  /** The few files that an export was followed through, with the library's package.json. */
  readonly followed = new Set<string>();
  /** All that the output was read from. Behind `export *` that may be thousands of modules, so it is listed on demand. */
  readonly reads = new Reads();
  private all?: Paths;

  constructor(
    private readonly project: Project,
    private readonly importer?: string,
  ) {}

  get files(): Set<string> {
    return (this.all ??= this.list()).files;
  }

  get missing(): Set<string> {
    return (this.all ??= this.list()).missing;
  }

  /** So many, for each of thousands of importers, would slow a host down. It is then given one file for all. */
  get areMany(): boolean {
    let count = 0;
    for (const { path } of observationsIn(this.reads, new Set())) {
      count += isInstalled(path) ? 1 / 8 : 1;
      if (count > MANY_READS) return true;
    }
    return false;
  }

  /** Passes over what an earlier call with the same `seen` has listed. */
  list(seen?: Set<object>): Paths {
    const paths = seen ? this.pathsIn(this.reads, seen) : this.pathsWithShared();
    for (const path of this.followed) paths.files.add(path);
    if (this.importer) paths.files.delete(this.importer);
    return paths;
  }

  /** Walks the reads of a whole barrel once, and not again for each of its importers. */
  private pathsWithShared(): Paths {
    const [seen, shared] = [new Set<object>(), new Set<Reads>()];
    const isShared = (source: object): boolean =>
      source instanceof Reads &&
      source.sources.length > MANY_SOURCES &&
      !this.reads.sources.includes(source) &&
      Boolean(shared.add(source));
    const paths = this.pathsIn(this.reads, {
      has: (source) => seen.has(source) || isShared(source),
      add: (source) => seen.add(source),
    });
    for (const reads of shared) {
      const part = this.project.cached(reads, `paths ${reads.sources.length}`, () => this.pathsIn(reads, new Set()));
      for (const kind of ['files', 'missing', 'links'] as const) for (const path of part[kind]) paths[kind].add(path);
    }
    return paths;
  }

  private pathsIn(reads: Reads, seen: Seen): Paths {
    const paths: Paths = { files: new Set(), missing: new Set(), links: new Set() };
    for (const observation of observationsIn(reads, seen)) this.add(observation, paths);
    return paths;
  }

  /** Of an installed package only package.json is listed, since it changes with any upgrade. */
  private add(observation: Observation, paths: Paths): void {
    const { lookUps, tracker } = this.project.files;
    const { fact, path, argument } = observation;
    if (fact !== lookUps.child && fact !== lookUps.extensions) {
      if (isInstalled(path) ? fact === MANIFEST : fact !== LISTING) paths.files.add(path);
      return;
    }
    if (isInInstalledPackage(path)) return;
    // An observation from another process has no value.
    const value = 'value' in observation ? observation.value : tracker.read<unknown>(fact, path, argument);
    if (fact === lookUps.child) return this.addLookUp(path, argument, value as Child, paths);
    const [name = '', ...tried] = argument.split('/');
    for (const extension of tried)
      if (!(value as string[]).includes(extension)) this.addLookUp(path, name + extension, undefined, paths);
  }

  private addLookUp(directory: string, name: string, child: Child, { files, missing, links }: Paths): void {
    const { files: disk } = this.project;
    // For a path below a file, such as a.js/package.json, webpack drops all of a module's dependencies.
    if ((child && !child.realPath) || !disk.isDirectory(directory)) return;
    const path = directory.endsWith(sep) ? directory + name : directory + sep + name;

    // pnpm upgrades by turning the link node_modules/kit, and leaves the old copy as it was.
    const throughLink = child?.realPath && (child.isDirectory ? manifestPathIn(path) : path);
    if (throughLink && disk.isFile(throughLink)) files.add(throughLink);
    if (throughLink) links.add(path);
    // Above the outermost package.json, as in /tmp/node_modules, nothing would win over what was found.
    if (!child && (!SOUGHT_UPWARDS.test(name) || disk.packageScopeOf(directory))) missing.add(path);
  }
}
