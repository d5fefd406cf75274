import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { PACKAGE_NAME } from '../diagnostics/diagnostic';
import { TEXT } from '../files/facts';
import { OWN_BUILD } from '../files/own-build';
import { installedRootOf, upFrom } from '../files/paths';
import { Log } from './log';

/** A hash of our source, which the build writes. Builds from git share a version number, so that would not do. */
export const readBuildId = (): string => TEXT.read(join(OWN_BUILD, 'build-id'), '');

/** Where tools customarily keep caches, or a temporary folder for a project without node_modules. */
export function cacheDirectoryFor(directory: string): string {
  // `on-demand measure` leaves the project's caches alone.
  if (process.env.ON_DEMAND_CACHE) return process.env.ON_DEMAND_CACHE;
  const modules = [...upFrom(directory)].map((folder) => join(folder, 'node_modules')).find(existsSync);
  return modules
    ? join(modules, '.cache', PACKAGE_NAME)
    : join(tmpdir(), `${PACKAGE_NAME}-${process.getuid?.() ?? ''}`);
}

/** What has been worked out from single files, on disk, for every host, worker and later run. */
export class Store {
  /** One for each installed package, and one for all other files, so that a run reads only those that it needs. */
  private readonly logs = new Map<string, Log>();
  private readonly unsaved = new Set<Log>();

  /** Without a directory, nothing outlasts the process. */
  constructor(private readonly directory: string | undefined) {}

  /** `name` tells apart the things that are stored for one file. The caller checks that the value is not out of date. */
  get<Value>(file: string, name: string, isCurrent: (value: Value) => boolean): Value | undefined {
    const log = this.logOf(file);
    const key = JSON.stringify([name, file]);
    const find = (): Value | undefined => {
      const text = log.entries.get(key);
      const value = text === undefined ? undefined : (JSON.parse(text) as Value);
      return value !== undefined && isCurrent(value) ? value : undefined;
    };
    // Another worker may have stored it by now.
    return find() ?? (log.update().length ? find() : undefined);
  }

  set(file: string, name: string, value: unknown): void {
    const log = this.logOf(file);
    log.set(JSON.stringify([name, file]), JSON.stringify(value));
    this.unsaved.add(log);
  }

  save(): void {
    for (const log of this.unsaved) log.save();
    this.unsaved.clear();
  }

  private logOf(file: string): Log {
    const name = basename(installedRootOf(file) ?? '.project');
    let log = this.logs.get(name);
    if (!log) {
      this.logs.set(name, (log = new Log(this.directory && join(this.directory, name), '.store')));
      log.update();
    }
    return log;
  }
}
