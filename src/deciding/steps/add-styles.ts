import { posix } from 'node:path';
import { quote } from '../../diagnostics/diagnostic';
import { existsOutside, probe, probeForAnyHost, unshippedPattern } from '../library/existence';
import { styleBeside, withSlashes } from '../../options/paths';
import type { Style } from '../../options/rule';
import type { Context } from '../context';
import { wasRead, type Target } from '../target';
import type { FoundExport } from './find-export';

/** The specifier to import, false if the style does not exist, or undefined if that cannot be told. */
function lookUp(context: Context, path: string, target: Target): string | false | undefined {
  const { library } = context;
  if (!library?.contains(path)) return existsOutside(context.files, path) && path;
  const { fullySpecified } = wasRead(target) ? context.foundLinking : context.linking;
  const find = target.origin === 'auto' || context.importer.mayRespell ? probeForAnyHost : probe;
  return find(library, path, fullySpecified)?.specifier ?? false;
}

function anyExists(context: Context, styles: readonly Style[], target: Target): boolean {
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

/** The fifth step. An export that stays on the entry may have styles too. */
export function addStyles(context: Context, found: FoundExport, target: Target, besideWhole: boolean): void {
  const { rule } = context;
  const { exportName, componentPath } = found;
  const override = rule.overrides.get(exportName);
  if (override === false) return;
  const stylesAt = (name: string, modulePath: string): Style[] =>
    rule.convention.styles({ exportName: name, modulePath, file: context.importer.file, besideWhole });
  const style = override?.style ?? undefined;
  if (style === true || style === 'css') {
    if (componentPath) target.styles = existingStyles(context, [{ path: styleBeside(componentPath, style) }], target);
  } else if (style !== undefined) {
    target.styles = style ? [style].flat().map(withSlashes) : [];
  } else if (componentPath) {
    let styles = stylesAt(exportName, componentPath);
    // A helper such as showDialog has no sheet under its own name, but its component has.
    if (wasRead(target) && styles.length && !anyExists(context, styles, target))
      styles = stylesAt(posix.basename(componentPath), componentPath);
    target.styles = existingStyles(context, styles, target, componentPath);
    const baseStyles = rule.convention.baseStyles(besideWhole).map((path) => ({ path }));
    target.leading.push(...existingStyles(context, baseStyles, target));
    target.repeatsStyle =
      rule.convention.repeatsStyles &&
      rule.importOrder === 'hoist' &&
      target.origin === 'convention' &&
      styles.length === 1;
  }
}
