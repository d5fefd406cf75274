import { realpathSync } from 'node:fs';
import type { Resolution } from '../../resolve/resolver-options';

/** What a bundler has been asked in one build. `pending` is unset once it has answered. */
export type SharedAnswers = Map<string, { answer?: Resolution; pending?: Promise<void> }>;

export interface FileResolver {
  resolve(specifier: string, importer: string, kind?: string): Resolution;
  settle(): Promise<boolean>;
}

/**
 * Asks a bundler on behalf of one file. Importers for which `groupOf` gives the same text share their answers. That
 * is usually their folder, but a plugin may replace a library for every file except the one that wraps it.
 */
export function fileResolver(
  shared: SharedAnswers,
  ask: (specifier: string, importer: string, kind: 'import' | 'require') => Promise<Resolution>,
  groupOf: (specifier: string, importer: string) => string,
): FileResolver {
  const misses = new Set<Promise<void>>();
  return {
    resolve(specifier, importer, givenKind) {
      const kind = givenKind === 'require' ? 'require' : 'import';
      const key = `${kind}\0${specifier}\0${groupOf(specifier, importer)}`;
      let known = shared.get(key);
      if (!known) {
        // If the bundler cannot be asked, it is not known that the specifier means what we read.
        const pending = ask(specifier, importer, kind)
          .catch(() => false as const)
          .then((answer) => void shared.set(key, { answer }));
        shared.set(key, (known = { pending }));
      }
      if (known.pending) misses.add(known.pending);
      return known.answer;
    },
    async settle() {
      const awaited = [...misses];
      misses.clear();
      if (awaited.length) await Promise.all(awaited);
      return awaited.length > 0;
    },
  };
}

/** False for a path that is not on disk, which some plugin provides. */
export function realPathOf(path: string): string | false {
  try {
    return realpathSync.native(path);
  } catch {
    return false;
  }
}
