import { posix } from 'node:path';
import { quote, type Diagnostic } from '../diagnostics/diagnostic';
import { componentPathOf } from '../library/barrels/component-folder';
import { defaultExportOf, entryOf } from '../library/barrels/entry';
import type { Library } from '../library/resolve/library';
import { findRoute, type Route } from '../library/barrels/route';
import type { Context } from './context';
import { newTarget, type Origin, type Target } from './target';

export interface Reading {
  target: Target;
  /** The component whose style goes with the export. */
  componentPath?: string;
}

function notInstalled(libraryName: string): Diagnostic {
  return {
    code: 'not-installed',
    message: `"auto" cannot find ${quote(libraryName)}, so its imports stay as written.`,
    hint: 'Install it, or set "resolve" to match how your tools find it.',
  };
}

function routeIn(context: Context, library: Library, entry: string, name: string): Route {
  const { value, paths } = findRoute(library, entry, name, context.foundLinking);
  for (const path of paths) context.watchFiles.add(path);
  return value;
}

/** Whether the host's other possible resolution leads elsewhere. */
function rivalDisagrees(context: Context, name: string, { outcome }: Route): boolean {
  const rival = context.rivalLibrary;
  const entry = rival && entryOf(rival);
  return (
    entry !== undefined &&
    rival !== undefined &&
    JSON.stringify(routeIn(context, rival, entry, name).outcome) !== JSON.stringify(outcome)
  );
}

/** Finds an export by reading the library, from the index of a given build or else from the host's entry. */
export function readTarget(
  context: Context,
  name: string,
  origin: Origin,
  isMemberOfDefault: boolean,
  buildEntry?: string,
): Reading {
  const { library, rule } = context;
  const entry = library && (buildEntry ?? entryOf(library));
  if (!library || !entry)
    return {
      target: newTarget(origin, {
        entryReason: 'not-installed',
        warnings: rule.auto ? [notInstalled(rule.libraryName)] : [],
      }),
    };

  const route = routeIn(context, library, entry, name);
  const { outcome, unreadable } = route;
  const componentPath = componentPathOf(library, entry, route.providers, name);
  const target = newTarget(origin, {});
  if (typeof outcome === 'string') target.entryReason = outcome;
  else if (isMemberOfDefault && defaultExportOf(library, entry) !== 'none') target.entryReason = 'default-export';
  else if (!buildEntry && rivalDisagrees(context, name, route)) target.entryReason = 'unknown-host';
  else
    Object.assign(target, { module: outcome.module, leading: [...outcome.leading], trailing: [...outcome.trailing] });

  if (unreadable) {
    const file = posix.join(library.location.prefix, library.subpathOf(unreadable.file) ?? '');
    target.warnings.push({
      code: 'unreadable',
      message: `${quote(library.subpathOf(unreadable.file) ? file : unreadable.file)} ${unreadable.problem}, so imports that pass through it stay as written.`,
      hint: 'Name their modules in "overrides", or configure the library by convention.',
    });
  }
  if (target.entryReason === 'unknown-host') {
    target.warnings.push({
      code: 'unknown-host',
      message: `It is not clear which build of ${quote(rule.libraryName)} will be loaded, so names that differ between its builds stay on the entry.`,
      hint: 'Set "resolve": { "mainFields": ["module", "main"] } for a bundler, or { "mainFields": ["main"] } for Node.',
    });
  }
  return { target, componentPath };
}
