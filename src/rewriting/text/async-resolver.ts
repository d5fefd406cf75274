import { dirname } from 'node:path';
import type { Host } from '../../deciding/host';
import type { ImportKind, Resolution } from '../../resolve/resolver-options';

/** A host whose resolver answers later. Its `resolve` knows only what an earlier `settle` has waited for. */
export interface AsyncHost extends Host {
  /** Waits for the answers that `resolve` lacked since the last call, and tells whether there were any. */
  settle?(): Promise<boolean>;
}

/**
 * Lets the synchronous decision use a bundler's asynchronous resolver. Make one for each build, and give each host
 * its `resolve` and `settle`.
 */
export class AsyncResolver {
  private readonly answers = new Map<string, Resolution>();
  private readonly pending = new Map<string, Promise<void>>();
  private readonly misses = new Set<Promise<void>>();

  /** Importers for which `groupOf` gives the same text share their answers. */
  constructor(
    private readonly ask: (specifier: string, importer: string, kind: ImportKind) => Promise<Resolution>,
    private readonly groupOf: (importer: string) => string = dirname,
  ) {}

  readonly resolve = (specifier: string, importer: string, kind: ImportKind = 'import'): Resolution => {
    const key = `${kind}\0${specifier}\0${this.groupOf(importer)}`;
    if (this.answers.has(key)) return this.answers.get(key);
    const request = this.pending.get(key) ?? this.request(key, () => this.ask(specifier, importer, kind));
    this.pending.set(key, request);
    this.misses.add(request);
    return undefined;
  };

  /** Call it in the same tick as `resolve`, or another file may take these misses for its own. */
  readonly settle = async (): Promise<boolean> => {
    if (!this.misses.size) return false;
    const misses = [...this.misses];
    this.misses.clear();
    await Promise.all(misses);
    return true;
  };

  private async request(key: string, ask: () => Promise<Resolution>): Promise<void> {
    // The bundler reports a failure itself, if the specifier ends up in the output.
    const answer = await Promise.resolve()
      .then(ask)
      .catch(() => undefined);
    this.answers.set(key, answer);
    this.pending.delete(key);
  }
}
