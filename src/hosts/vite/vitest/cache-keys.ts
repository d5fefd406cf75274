// Vitest asks for a module's cache key before the transform, when its dependencies are not known. So the key is
// random, and a journal on disk says for how long it may be given again: while those dependencies are unchanged.

import { createHash, randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

interface Entry {
  module: string;
  key: string;
  dependencies: readonly string[];
  /** Of the module's text and its dependencies. */
  digest: string;
}

export const digestOf = (content: string | Buffer): string => createHash('sha1').update(content).digest('base64url');

/** Without the journal, modules are only transformed again. */
function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export class CacheKeys {
  private readonly entries = new Map<string, Entry>();
  /** Keys whose transform has not ended yet. */
  private readonly issued = new Map<string, { key: string; source: string }>();
  private readonly digests = new Map<string, string>();

  constructor(private readonly journal: string) {
    const lines = attempt(() => readFileSync(journal, 'utf8').split('\n')) ?? [];
    for (const line of lines) {
      const entry = attempt(() => JSON.parse(line) as Entry | null);
      if (Array.isArray(entry?.dependencies)) this.entries.set(entry.module, entry);
    }
    attempt(() => mkdirSync(dirname(journal), { recursive: true }));
    if (lines.length > 2 * this.entries.size + 1)
      attempt(() => writeFileSync(journal, [...this.entries.values()].map(lineOf).join('')));
  }

  keyFor(module: string, sourceCode: string): string {
    const source = digestOf(sourceCode);
    const entry = this.entries.get(module);
    const isValid = entry && entry.digest === this.combinedDigest(source, entry.dependencies);
    const key = isValid ? entry.key : randomBytes(12).toString('base64url');
    this.issued.set(module, { key, source });
    return key;
  }

  noteTransform(module: string, dependencies: readonly string[]): void {
    const issued = this.issued.get(module);
    if (!issued) return;
    this.issued.delete(module);
    const entry = { module, key: issued.key, dependencies, digest: this.combinedDigest(issued.source, dependencies) };
    this.entries.set(module, entry);
    attempt(() => appendFileSync(this.journal, lineOf(entry)));
  }

  /** Gives the modules that were read from this file or folder. */
  noteChange(path: string): string[] {
    this.digests.delete(path);
    return [...this.entries.values()]
      .filter(({ dependencies }) => dependencies.includes(path))
      .map(({ module }) => module);
  }

  private combinedDigest(source: string, dependencies: readonly string[]): string {
    return digestOf(source + dependencies.map((path) => this.contentDigest(path)).join());
  }

  private contentDigest(path: string): string {
    let digest = this.digests.get(path);
    if (digest === undefined) {
      const content = attempt(() => (path.endsWith('/') ? readdirSync(path).sort().join('/') : readFileSync(path)));
      this.digests.set(path, (digest = content === undefined ? '' : digestOf(content)));
    }
    return digest;
  }
}

const lineOf = (entry: Entry): string => `${JSON.stringify(entry)}\n`;
