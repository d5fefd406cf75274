import { componentDialect } from '../../options/component-dialect';
import { Globs } from '../../options/globs';
import { isRecord, isString } from '../../options/schema';
import { packageNameOf } from '../../resolve/specifier-kinds';

export type SideEffectsValue = boolean | 'infer' | readonly string[];

export const CATCH_ALL = '*';

/** The `libraryName` of each library in valid options, in either dialect. The catch-all's is `*`. */
export function configuredNames(options: unknown): string[] {
  const shared = isRecord(options) ? options : {};
  return [shared.libraries ?? {}].flat().map((own) => {
    const { libraryName, auto } = { ...shared, ...own } as Record<string, unknown>;
    if (isString(libraryName)) return libraryName.replace(/^\*+$/, CATCH_ALL);
    return auto ? CATCH_ALL : (componentDialect.defaultLibraryName ?? '');
  });
}

/** The `sideEffects` option, which may be shared or be the catch-all's own. */
export function configuredSideEffects(options: unknown): SideEffectsValue | undefined {
  const shared = isRecord(options) ? options : {};
  const holder = [shared.libraries, shared].flat().find((own) => isRecord(own) && (own.sideEffects ?? null) !== null);
  return (holder as { sideEffects: SideEffectsValue } | undefined)?.sideEffects;
}

/** Whether the user has named the specifier, outright or by a pattern, or only the catch-all reaches it. */
export function coverageOf(names: readonly string[], specifier: string): 'named' | 'catch-all' | undefined {
  const covers = (name: string): boolean =>
    name === specifier ||
    (name !== CATCH_ALL &&
      /[*{]/.test(name) &&
      [specifier, packageNameOf(specifier)].some((text) => new Globs().matches(text, name)));
  return names.some(covers) ? 'named' : names.includes(CATCH_ALL) ? 'catch-all' : undefined;
}
