import { dirname } from 'node:path';
import type { Host } from '../targets/host';

type Resolution = string | false | undefined;

/** A host whose resolver answers later. Its `resolve` knows only what an earlier `settle` has waited for. */
export interface AsyncHost extends Host {
  /** Waits for the answers that `resolve` lacked since the last call, and tells whether there were any. */
  settle?(): Promise<boolean>;
}

/**
 * Lets the synchronous decision use a bundler's asynchronous resolver. Make one for each build, and give each host
 * its `resolve` and `settle`. Files in one folder share their answers.
 */
export class AsyncResolver {
  private readonly answers = new Map<string, Resolution>();
  private readonly pending = new Map<string, Promise<void>>();
  private readonly misses = new Set<Promise<void>>();

  constructor(private readonly ask: (specifier: string, importer: string) => Promise<Resolution>) {}

  readonly resolve = (specifier: string, importer: string): Resolution => {
    const key = `${specifier}\0${dirname(importer)}`;
    if (this.answers.has(key)) return this.answers.get(key);
    const request = this.pending.get(key) ?? this.request(key, specifier, importer);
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

  private async request(key: string, specifier: string, importer: string): Promise<void> {
    // The bundler reports a failure itself, if the specifier ends up in the output.
    const answer = await Promise.resolve()
      .then(() => this.ask(specifier, importer))
      .catch(() => undefined);
    this.answers.set(key, answer);
    this.pending.delete(key);
  }
}
