import { posix } from 'node:path';
import { quote } from '../diagnostics/diagnostic';
import { existsOutside, probe, probeForAnyHost, unshippedPattern } from '../library/resolve/existence';
import type { Style } from '../options/rule';
import type { Context } from './context';
import { wasRead, type Target } from './target';

/** The specifier to import, false if the style does not exist, or undefined if that cannot be told. */
function lookUp(context: Context, path: string, target: Target): string | false | undefined {
  const { library } = context;
  if (!library?.contains(path)) return existsOutside(path) && path;
  const { fullySpecified } = wasRead(target) ? context.foundLinking : context.linking;
  const find = target.origin === 'auto' || context.host.mayRespell ? probeForAnyHost : probe;
  return find(library, path, fullySpecified)?.specifier ?? false;
}

export function anyExists(context: Context, styles: readonly Style[], target: Target): boolean {
  return styles.some(({ path }) => lookUp(context, path, target) !== false);
}

/** The styles to import. Those that do not exist are noted on the target instead. */
export function existingStyles(
  context: Context,
  styles: readonly Style[],
  target: Target,
  componentPath?: string,
): string[] {
  const { rule, linking } = context;
  return styles.flatMap(({ path, otherwise }): string[] => {
    const found =
      rule.verify || rule.auto || linking.fullySpecified || otherwise ? lookUp(context, path, target) : undefined;
    if (found) return [found];
    if (otherwise)
      return existingStyles(
        context,
        otherwise.map((fallback) => ({ path: fallback })),
        target,
        componentPath,
      );
    if (found === undefined || !(rule.verify || rule.auto)) return [path];
    target.skippedStyles.push(path);
    if (componentPath !== undefined) warnIfNoneShipped(context, path, posix.parse(componentPath).name, target);
    return [];
  });
}

/** One component without a style is normal. All of them without one means that the option is wrong. */
function warnIfNoneShipped({ library, rule }: Context, path: string, segment: string, target: Target): void {
  const pattern = library && unshippedPattern(library, path, segment);
  if (!pattern) return;
  target.warnings.push({
    code: 'no-styles',
    message: `This version of ${quote(rule.libraryName)} ships no styles of the kind that the options ask for, so none are imported.`,
    hint: `Nothing matches ${quote(pattern)}. Correct the style option, or remove it if the library styles itself.`,
  });
}
