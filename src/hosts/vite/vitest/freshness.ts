// Keeps Vitest's two caches true: the one on disk, and the module graph in watch mode.

import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { withSlashes } from '../../../options/paths';
import type { BundlerOptions } from '../../../options/types';
import { isTestCode } from '../../mocks/mocks-in-text';
import { isInNodeModules, withoutQuery } from '../../rollup/context';
import type { FileEvent } from '../dev-server';
import type { DevEnvironment } from '../types';
import { CacheKeys, digestOf } from './cache-keys';
import type { TestProject, VitestSession } from './session';

type KeyGenerator = (module: { environment: { name: string }; id: string; sourceCode: string }) => string;

export interface ConfigureContext {
  project: TestProject;
  vitest: { config: TestProject['config']; invalidateFile?(file: string): void };
  defineCacheKeyGenerator?(generator: KeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generator: KeyGenerator): void;
}

function fingerprintOf(options: BundlerOptions): string {
  const { version } = require('../../../../package.json') as { version: string };
  const asText = (_: string, value: unknown): unknown =>
    typeof value === 'function' || value instanceof RegExp ? String(value) : value;
  return JSON.stringify([version, options], asText);
}

/** A new `button.ts` takes over from `button.js` or `button/index.ts`, so a script also depends on folders. */
function foldersDeciding(file: string): string[] {
  if (isInNodeModules(file) || !/\.[cm]?[jt]sx?$/.test(file)) return [];
  const folder = posix.dirname(file);
  return [`${folder}/`, ...(posix.basename(file).startsWith('index.') ? [`${posix.dirname(folder)}/`] : [])];
}

const mayHaveMocks = (file: string): boolean =>
  /\.[cm]?[jt]sx?$/.test(file) && existsSync(file) && isTestCode(readFileSync(file, 'utf8'));

export class VitestFreshness {
  private vitest: ConfigureContext['vitest'] | undefined;
  private keys: CacheKeys | undefined;
  private sharedKey: string | undefined;

  constructor(
    private readonly session: VitestSession,
    private readonly options: BundlerOptions,
  ) {}

  /** With `--changed` or `related`, Vitest chooses tests by what they import. */
  get selectsByImports(): boolean {
    return Boolean(this.vitest?.config.changed || this.vitest?.config.related);
  }

  configure(context: ConfigureContext): void {
    const { project, vitest } = context;
    this.vitest = vitest;
    const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
    const { fsModuleCachePath, experimental } = project.config;
    const folder = fsModuleCachePath ?? experimental?.fsModuleCachePath ?? this.session.config.cacheDir;
    const name = digestOf(this.session.config.root + project.name + fingerprintOf(this.options));
    define?.(({ environment, id, sourceCode }) => {
      this.keys ??= new CacheKeys(join(folder, `on-demand-${name}.jsonl`));
      this.sharedKey ??= digestOf(name + JSON.stringify(this.describeMocks()));
      return this.sharedKey + this.selectsByImports + this.keys.keyFor(`${environment.name}:${id}`, sourceCode);
    });
  }

  noteTransform(environmentName: string, id: string, dependencies: readonly string[]): void {
    const files = dependencies.map(withSlashes);
    this.keys?.noteTransform(`${environmentName}:${id}`, [...new Set([...files, ...files.flatMap(foldersDeciding)])]);
  }

  /** `dependents` are the ids of the modules that were transformed in this process and read from the file. */
  noteChange({ file, isStructural }: FileEvent, dependents: string[], environments: readonly DevEnvironment[]): void {
    const paths = isStructural ? [file, `${posix.dirname(file)}/`] : [file];
    const cached = paths.flatMap((path) => this.keys?.noteChange(path) ?? []);
    const ids = [...dependents, ...cached.map((module) => module.slice(module.indexOf(':') + 1))];
    if ((mayHaveMocks(file) || this.session.hasScanned(file)) && this.session.rescan()) {
      this.sharedKey = undefined;
      for (const { moduleGraph } of environments) for (const id of moduleGraph.idToModuleMap.keys()) ids.push(id);
    }
    for (const id of new Set(ids)) {
      this.vitest?.invalidateFile?.(withoutQuery(id));
      for (const { moduleGraph } of environments) {
        const module = moduleGraph.getModuleById(id);
        if (module) moduleGraph.invalidateModule(module);
      }
    }
  }

  private describeMocks(): unknown {
    const { mocks, computedIn } = this.session.scan;
    const describe = (file: string): unknown[] => [file, this.session.isConfinedToItself(file)];
    return [mocks.map(({ specifier, file }) => [specifier, ...describe(file)]), computedIn.map(describe)];
  }
}
