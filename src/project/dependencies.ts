import { isInstalled } from '../files/paths';
import { observationsIn, Reads } from '../files/tracker';
import { pathsOf, type Kind, type Paths } from './dependency-paths';
import type { Project } from './project';

/** A few dozen of the project's modules come to this many reads. Installed ones are mostly not listed, and count less. */
const MANY_READS = 256;

/** An answer with more sources than this is about a whole barrel, and all the barrel's importers share it. */
const MANY_SOURCES = 32;

/** What a host's watcher and cache have to follow, for an output to stay true. */
export class Dependencies {
  /** The few files that an export was followed through, with the library's package.json. */
  readonly followed = new Set<string>();
  /** All that the output was read from. Behind `export *` that may be thousands of modules, so it is listed on demand. */
  readonly reads = new Reads();
  private readonly listed: Partial<Paths> = {};

  constructor(
    private readonly project: Project,
    private readonly importer?: string,
  ) {}

  get files(): Set<string> {
    return this.all('files');
  }

  get missing(): Set<string> {
    return this.all('missing');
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
    const of = (kind: Kind): Set<string> => this.all(kind);
    if (!seen) return { files: of('files'), missing: of('missing'), links: of('links') };
    const observations = [...observationsIn(this.reads, seen)];
    const among = (kind: Kind): Set<string> => pathsOf(this.project.files, observations, kind);
    return { files: this.withFollowed(among('files')), missing: among('missing'), links: among('links') };
  }

  private withFollowed(files: Set<string>): Set<string> {
    for (const path of this.followed) files.add(path);
    if (this.importer) files.delete(this.importer);
    return files;
  }

  /** Each kind is listed by itself: most hosts want only the files, and ten times as many paths are missing. */
  private all(kind: Kind): Set<string> {
    const known = this.listed[kind];
    if (known) return known;
    const own = this.partOf(this.reads, kind, this.reads.sources);
    const [parts, shared] = [[own.paths], new Set(own.shared)];
    // The reads of a whole barrel are walked once, and not again for each of its importers.
    for (const reads of shared) {
      const part = this.project.cached(reads, `${kind} ${reads.sources.length}`, () => this.partOf(reads, kind));
      parts.push(part.paths);
      for (const inner of part.shared) shared.add(inner);
    }
    const [largest, ...others] = parts.sort((a, b) => b.size - a.size);
    const paths = new Set(largest);
    for (const other of others) for (const path of other) paths.add(path);
    return (this.listed[kind] = kind === 'files' ? this.withFollowed(paths) : paths);
  }

  /** The paths behind some reads, up to the answers that other importers share. Those in `own` are not shared. */
  private partOf(reads: Reads, kind: Kind, own: readonly object[] = []): { paths: Set<string>; shared: Set<Reads> } {
    const [seen, shared] = [new Set<object>(), new Set<Reads>()];
    const isShared = (source: object): boolean =>
      source instanceof Reads &&
      source.sources.length > MANY_SOURCES &&
      !own.includes(source) &&
      Boolean(shared.add(source));
    const observations = observationsIn(reads, {
      has: (source) => isShared(source) || seen.has(source),
      add: (source) => seen.add(source),
    });
    return { paths: pathsOf(this.project.files, observations, kind), shared };
  }
}
