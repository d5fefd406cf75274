import { ifReadable, type Records } from '../project/records';
import { skippedExports } from './barrels/re-exports';
import type { Decided, Decider } from './decide';
import type { Request, Split, SplitExport } from './split';
import { pathsInOrder, stayingOn, wasRead, type Target } from './target';

function copyOf(records: Records, exportName: string, target: Target): SplitExport['copy'] {
  const copy = skippedExports(records, exportName, target).find(({ reExport }) => reExport?.isCopy);
  return copy && { barrel: copy.barrel, name: copy.name };
}

const hasCopies = (records: Records, barrel: string): boolean =>
  Boolean(ifReadable(() => records.exportsOf(barrel))?.exports.some(([, value]) => value !== 'own' && value.isCopy));

/** Targets as the run-time code takes them. */
export function splitOf(records: Records, decider: Decider, decided: readonly Decided[], keepsBarrel: boolean): Split {
  const targets = decided.map(({ target }) => target);
  const exports = decided.flatMap(({ exportName, isMemberOfDefault, target }) => {
    const { module, moduleFile: file, followed } = target;
    const copy = copyOf(records, exportName, target);
    return module ? [{ ...module, exportName, isMemberOfDefault, wasRead: wasRead(target), file, followed, copy }] : [];
  });
  const barrels = new Set(exports.flatMap(({ followed }) => followed.map(({ importer }) => importer)));
  return {
    specifier: decider.rule.libraryName,
    barrel: decider.barrel,
    exports,
    paths: pathsInOrder(decided),
    styles: [...new Set(targets.flatMap(({ styles }) => styles))],
    copyingBarrels: [...barrels].filter((barrel) => hasCopies(records, barrel)),
    keepsBarrel,
    assumesSplitting: targets.some(({ module, assumesSplitting }) => module && assumesSplitting),
  };
}

function decideEach(decider: Decider, request: Request, besideBarrel: boolean): Decided[] {
  const decide = (exportName: string, isMemberOfDefault: boolean): Decided => ({
    exportName,
    isMemberOfDefault,
    target: decider.target(exportName, { isMemberOfDefault, besideWhole: false, besideBarrel }),
  });
  const named = request.exportNames.filter((name) => name !== 'default').map((name) => decide(name, false));
  const usesDefault = request.exportNames.includes('default');
  if (!usesDefault && !request.membersOfDefault.length) return named;
  const target = decider.whole('default', { isMemberOfDefault: false, besideWhole: false, besideBarrel });
  if (target) return [...named, { exportName: 'default', isMemberOfDefault: false, target }];
  const members = usesDefault ? [] : request.membersOfDefault.map((name) => decide(name, true));
  // `_.chain()` works on the whole object, so every member has to come from it.
  return members.every(({ target }) => target.stayReason !== 'whole-object-method') ? [...named, ...members] : named;
}

/** Decides all that one `require` call takes. Gives no split where the call can stay as it is. */
export function decideRequest(
  records: Records,
  decider: Decider,
  request: Request,
): { split?: Split; targets: Target[] } {
  if (!decider.applies) return { targets: [] };
  let decided = decideEach(decider, request, request.isWhole);
  const isDecided = (exportName: string, isMember: boolean): boolean =>
    decided.some((one) => one.exportName === exportName && one.isMemberOfDefault === isMember && one.target.module);
  const keepsBarrel =
    request.isWhole ||
    !request.exportNames.every((name) => isDecided(name, false)) ||
    !(isDecided('default', false) || request.membersOfDefault.every((name) => isDecided(name, true)));
  if (keepsBarrel && !request.isWhole) decided = decideEach(decider, request, true);

  // Beside the loaded barrel, a module that was read from it saves nothing, and only its styles are left to add.
  if (request.isWhole || (keepsBarrel && decided.every(({ target }) => !target.module || wasRead(target))))
    decided = decided.map((one) => ({
      ...one,
      target: stayingOn(one.target, one.target.stayReason ?? 'beside-barrel'),
    }));
  const split = splitOf(records, decider, decided, keepsBarrel);
  return { split: split.paths.length ? split : undefined, targets: decided.map(({ target }) => target) };
}
