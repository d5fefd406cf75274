import { posix } from 'node:path';
import { quote, type Diagnostic } from '../diagnostics/diagnostic';
import type { StayReason } from '../diagnostics/stay-reasons';
import { isPath } from '../resolve/specifier-kinds';
import type { Context } from './context';
import type { FoundExport } from './steps/find-export';

function hintForMissing(specifier: string): string {
  if (isPath(specifier)) return 'The path is taken from the importing file. Check its spelling.';
  if (specifier.startsWith('#')) return 'Map it under "imports" in package.json, or under "paths" in tsconfig.json.';
  const alias = 'list it under "paths" in tsconfig.json or jsconfig.json, or use the entry point for your bundler';
  return /^([~$]|@\/|@$)/.test(specifier)
    ? `It looks like an alias, which Babel cannot see: ${alias}.`
    : `Install it, or set "resolve" to match how your tools find it. If it is an alias, ${alias}.`;
}

function hintForUnknownHost({ host, library }: Context): string {
  // Only Metro leaves this open.
  const mayIgnoreExports =
    library?.hasExports && host.resolution.alternatives?.some(({ ignoresExports }) => ignoresExports);
  // One Babel configuration serves all of Metro's platforms, so `conditions` would give the web build the native files.
  if (mayIgnoreExports)
    return 'Use withOnDemand from "babel-plugin-on-demand/metro" in metro.config.js instead. It asks Metro for each platform.';
  return 'Set "resolve": { "mainFields": ["module", "main"] } for a bundler, or { "mainFields": ["main"] } for Node.';
}

/** What the user should hear of when a library that they named stays. The catch-all promises nothing, so it is quiet. */
export function warningsFor(
  context: Context,
  { unreadable }: FoundExport,
  reason: StayReason | undefined,
): Diagnostic[] {
  const { rule, library } = context;
  const name = quote(rule.libraryName);
  if (context.isCatchAll) return [];
  if (unreadable) {
    const subpath = library?.subpathOf(unreadable.file);
    const file = library && subpath ? posix.join(library.prefix, subpath) : unreadable.file;
    const message = `${quote(file)} ${unreadable.problem}, so imports that pass through it stay as written.`;
    return [
      {
        code: 'unreadable',
        message,
        hint: 'Name their modules in "overrides", or configure the library by convention.',
      },
    ];
  }
  if (reason === 'not-installed' && rule.auto) {
    const message = `"auto" cannot find ${name}, so its imports stay as written.`;
    return [{ code: reason, message, hint: hintForMissing(rule.libraryName) }];
  }
  // No value of `resolve` is right for a host that bundles a package for some files and leaves it to Node for others.
  if (reason !== 'unknown-host' || context.packageLoading === 'bundled-or-external') return [];
  return [
    {
      code: reason,
      message: `It is not clear which build of ${name} will be loaded, so names that differ between its builds stay on the entry.`,
      hint: hintForUnknownHost(context),
    },
  ];
}
