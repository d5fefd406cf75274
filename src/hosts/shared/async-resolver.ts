import { dirname } from 'node:path';
import type { ImportKind, Resolution } from '../../resolve/resolver-options';

/** What a bundler has been asked in one build. A promise stands for an answer that is still to come. */
export type HostAnswers = Map<string, Resolution | Promise<void>>;

/**
 * Lets the synchronous decision use a bundler's asynchronous resolver: `resolve` gives undefined until `settle` has
 * waited for the answer, and the file is then decided again. Give a host both.
 */
export class AsyncResolver {
  private readonly awaited = new Set<Promise<void>>();

  /**
   * Importers for which `groupOf` gives the same text share their answers. Where a plugin can see the importer, that is
   * the importer itself: it may replace a library for every file but the one that wraps it.
   */
  constructor(
    private readonly ask: (specifier: string, importer: string, kind: ImportKind) => Promise<Resolution>,
    private readonly groupOf: (importer: string, specifier: string) => string = dirname,
    private readonly answers: HostAnswers = new Map(),
  ) {}

  readonly resolve = (specifier: string, importer: string, kind: ImportKind = 'import'): Resolution => {
    const key = `${kind}\0${specifier}\0${this.groupOf(importer, specifier)}`;
    if (!this.answers.has(key)) {
      // If the resolver fails, the specifier may not mean what we read, so the import stays on its barrel.
      const pending = Promise.resolve()
        .then(() => this.ask(specifier, importer, kind))
        .catch(() => false as const)
        .then((answer) => void this.answers.set(key, answer));
      this.answers.set(key, pending);
    }
    const answer = this.answers.get(key);
    if (typeof answer !== 'object') return answer;
    this.awaited.add(answer);
    return undefined;
  };

  /** Call it in the same tick as `resolve`, or another file may wait in this one's place. */
  readonly settle = async (): Promise<boolean> => {
    const awaited = [...this.awaited];
    this.awaited.clear();
    if (awaited.length) await Promise.all(awaited);
    return awaited.length > 0;
  };
}
