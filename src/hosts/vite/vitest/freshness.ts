// Keeps Vitest's two caches true: the one on disk, and the module graph in watch mode.

import { join } from 'node:path';
import { hashOf } from '../../../files/hash';
import { Reads } from '../../../files/tracker';
import { asText } from '../../../options/json';
import type { BundlerOptions } from '../../../options/types';
import type { CacheKey } from '../../../project/cache-key';
import { withoutQuery } from '../../../resolve/specifier-kinds';
import type { DevEnvironment } from '../types';
import { switchedImportOf } from './mock-switch';
import type { TestProject, VitestSession } from './session';

type KeyGenerator = (module: { id: string }) => string | undefined;

export interface ConfigureContext {
  project: TestProject;
  vitest: { config: TestProject['config']; projects: TestProject[]; invalidateFile?(file: string): void };
  defineCacheKeyGenerator?(generator: KeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generator: KeyGenerator): void;
}

export class VitestFreshness {
  private vitest: ConfigureContext['vitest'] | undefined;
  /** Set once Vitest asks for a key, which it does only if its cache is on. */
  private cache: CacheKey | undefined;
  /** As it last went into a key. It covers the modules that came from the cache, whose reads we have not seen. */
  private token: string | undefined;
  private settingsKey: string | undefined;
  /** All that the transforms since the last change were read from. */
  private reads = new Reads();
  /** Modules that this process has left as they were. No change to a barrel makes that wrong. */
  private readonly unedited = new Set<string>();

  constructor(
    private readonly session: VitestSession,
    private readonly options: BundlerOptions,
    private readonly transforms: (file: string) => boolean,
  ) {}

  /** With `--changed` or `related`, Vitest chooses tests by what they import. Before 3.1 it does not say. */
  get selectsByImports(): boolean {
    return !this.vitest || Boolean(this.vitest.config.changed || this.vitest.config.related);
  }

  configure(context: ConfigureContext): void {
    const { project, vitest } = context;
    const { root, cacheDir } = this.session.config;
    this.vitest = vitest;
    const { fsModuleCachePath, experimental } = project.config;
    const folder = fsModuleCachePath ?? experimental?.fsModuleCachePath ?? cacheDir;
    // The key is needed before the transform, when a module's own dependencies are not known.
    (context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator)?.(({ id }) => {
      if (!this.mayEdit(id)) return undefined;
      this.cache ??= this.session.project.cacheKeyIn(join(folder, `on-demand-${hashOf(root)}`));
      this.settingsKey ??= hashOf(asText(this.options), this.session.mocks.describe().join());
      this.token = this.cache.token;
      return `${this.token} ${this.settingsKey} ${this.selectsByImports}`;
    });
  }

  noteTransform(environmentName: string, id: string, isEdited: boolean, reads: readonly Reads[]): void {
    if (!this.mayEdit(id)) return;
    this.unedited[isEdited ? 'delete' : 'add'](`${environmentName}:${id}`);
    for (const read of reads) this.cache?.add(read);
    this.reads.sources.push(...reads);
    this.session.project.save();
  }

  noteChange(file: string, environments: Record<string, DevEnvironment>): void {
    const hasNewMocks = this.session.rescanAfter(file);
    const isCurrent = this.session.project.files.tracker.isCurrent(this.reads) && this.token === this.cache?.token;
    if (!hasNewMocks && isCurrent) return;
    this.token = this.cache?.token;
    this.reads = new Reads();
    this.settingsKey = undefined;
    for (const [name, { moduleGraph }] of Object.entries(environments)) {
      for (const [id, module] of moduleGraph.idToModuleMap) {
        if (!this.mayEdit(id) || (!hasNewMocks && this.unedited.has(`${name}:${id}`))) continue;
        this.vitest?.invalidateFile?.(withoutQuery(id));
        moduleGraph.invalidateModule(module);
      }
    }
  }

  private mayEdit(id: string): boolean {
    return this.transforms(withoutQuery(id)) || switchedImportOf(id) !== undefined;
  }
}
