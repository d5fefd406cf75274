import { isBarrel } from './barrels/entry';
import { isInstalled, readText } from '../files/disk';
import { isPath } from '../resolve/specifier-kinds';
import { tsconfigFor } from '../resolve/tsconfig';
import { callbackFiles } from '../options/callback';
import type { Context } from './context';
import { skipCheckerFor } from './skip-policy';
import type { ChosenImports } from './steps/choose-specifier';
import type { FoundExport } from './steps/find-export';

/** Each dependency makes an edit recompile the importer, so only the nearest of the indirect ones are listed. */
const MAX_INDIRECT = 64;

function tsconfigFilesOf({ rule, resolver, directory, barrel }: Context): string[] {
  const mayBeMapped = !isPath(rule.libraryName) && !resolver.options.ignoresTsconfig && !isInstalled(barrel ?? '');
  return (mayBeMapped && tsconfigFor(directory)?.files) || [];
}

/** The files that say what the specifier means. They are looked at again for every importer. */
export function startingFilesOf(context: Context): (string | undefined)[] {
  const manifestPath = context.library?.manifestPath;
  return context.rule.auto ? [manifestPath, context.barrel, ...tsconfigFilesOf(context)] : [manifestPath];
}

/** The files that a decision by reading rests on, for the host's watcher and cache. */
export function* dependenciesOf(
  context: Context,
  found: FoundExport,
  imports?: ChosenImports,
): Generator<string | undefined> {
  for (const file of context.rule.convention.dependsOnlyOnNames ? [] : callbackFiles) {
    // Reading it is what makes an edit count as a change.
    readText(file);
    yield file;
  }
  if (found.origin !== 'auto' && found.origin !== 'corrected') return;
  // Staying is right whatever the barrel becomes, unless styles were chosen from it.
  // A barrel with a syntax error is about to be mended, though.
  if (context.isCatchAll && !imports) return yield found.unreadable?.file;
  const { barrel, resolver } = context;
  const files = [...(barrel ? [barrel] : []), ...(found.providers ?? []).map(({ file }) => file)];
  yield* [...files, found.unreadable?.file, ...(imports?.publicBarrels ?? [])];
  if (!imports?.skip) return;

  const { graph, policy } = skipCheckerFor(context);
  const { provider, leading, trailing } = imports.skip;
  yield* files.map((file) => policy.sideEffects.manifestPathFor(file));
  yield* [...leading, ...trailing].map(({ importer }) => importer);
  if (barrel === undefined || isInstalled(barrel)) return;
  yield* tsconfigFilesOf(context);
  // An edit below the module may close a cycle, and an edit to an inner barrel may add a module with side effects.
  if (!isInstalled(provider.file)) yield* graph.reachedFrom(provider.file, MAX_INDIRECT, (file) => file !== barrel);
  if (policy.sideEffects.listsScripts(barrel))
    yield* graph.reachedFrom(barrel, MAX_INDIRECT, (file) => isBarrel(resolver, file));
}
