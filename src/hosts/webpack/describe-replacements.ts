import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { quote, type Diagnostic } from '../../diagnostics/diagnostic';
import { isRecord } from '../../options/schema';
import { resolveFrom } from '../shared/resolve-in-node';
import { configuredResolverOptions, isInExternals, sharedNames, type WebpackConfig } from './describe';

/** A library that is split, with one of the specifiers that its imports become. */
export interface SplitLibrary {
  libraryName: string;
  modulePath: string;
  /** The entry that the plugin read, if it is known. */
  entry?: string;
}

/** An alias such as `antd: path.resolve('node_modules/antd')` only makes sure of a single copy. */
function leadsToEntry(
  target: string,
  { libraryName, entry = resolveFrom(process.cwd(), libraryName) }: SplitLibrary,
): boolean {
  if (!entry || !existsSync(target)) return false;
  return `${entry}${sep}`.startsWith(`${realpathSync(target)}${sep}`);
}

const BYPASSED = 'split imports bypass the replacement';

async function replacementIn(
  config: WebpackConfig,
  library: SplitLibrary,
): Promise<[setting: string, result: string] | undefined> {
  const { libraryName, modulePath } = library;
  if (await isInExternals(config, libraryName)) {
    const staysExternal = await isInExternals(config, modulePath);
    return [
      '"externals"',
      staysExternal ? `paths chosen for a bundler, such as ${quote(modulePath)}, become externals too` : BYPASSED,
    ];
  }
  const shared = sharedNames(config);
  if (shared.includes(libraryName) && !shared.includes(`${libraryName}/`))
    return ['Module Federation\'s "shared"', BYPASSED];
  for (const [name, target] of Object.entries(configuredResolverOptions(config).aliases ?? {})) {
    if ((name !== libraryName && name !== `${libraryName}$`) || leadsToEntry(target, library)) continue;
    // Unlike an exact alias, this kind also redirects the paths below the name.
    return [
      'an alias',
      name === libraryName
        ? `the replacement is asked for paths of the original, such as ${quote(modulePath)}`
        : BYPASSED,
    ];
  }
  return undefined;
}

/** Warns of each library that a webpack configuration replaces, which the plugin cannot see from babel-loader. */
export async function replacedLibraries(
  { file, value }: { file: string; value: unknown },
  libraries: readonly SplitLibrary[],
): Promise<Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  for (const config of [value].flat(2).filter(isRecord)) {
    for (const library of libraries) {
      const [setting, result] = (await replacementIn(config, library)) ?? [];
      if (!setting) continue;
      warnings.push({
        code: 'replaced-library',
        message: `${file} replaces ${quote(library.libraryName)} through ${setting}. Under babel-loader the plugin cannot ask webpack, so ${result}.`,
        hint: `Use babel-plugin-on-demand/webpack instead of the Babel plugin, or leave ${quote(library.libraryName)} out: remove its options, or list it in "except" if you have not named it.`,
      });
    }
  }
  return warnings;
}
