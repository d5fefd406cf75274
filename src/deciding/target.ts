import type { Diagnostic } from '../diagnostics/diagnostic';
import type { StayReason } from '../diagnostics/stay-reasons';
import type { StepReport } from '../diagnostics/report';
import { ProviderImport, Unwrap } from './barrels/interop';

export type { ProviderImport, Unwrap };

/** `corrected`: the convention's path did not work, and the library was read instead. */
export type Origin = 'convention' | 'override' | 'auto' | 'corrected' | 'whole';

/** How the file uses an export, and what else it takes from the library. */
export interface Circumstances {
  /** The name is read as a member of the default import. */
  isMemberOfDefault: boolean;
  /** The file also imports the whole library, in a dialect where that brings every sheet. */
  besideWhole: boolean;
  /** The file keeps the entry for another use. */
  besideBarrel?: boolean;
  /** The value is bound by an import declaration, so it has to follow later changes of the export. */
  isLiveBinding?: boolean;
  /** It is called on the namespace, as in `api.list()`, and so gets that as `this`. */
  isMethodCall?: boolean;
}

/** Everything that one export becomes. */
export interface Target {
  /** Unset when the export stays on the entry. It may still have styles. */
  module?: ProviderImport;
  /** The real path of `module`, if it was looked for. For an export that stays, of its definition, if that was found. */
  moduleFile?: string;
  /** Set when the whole library is loaded. */
  stayReason?: StayReason;
  /** For the command: a sentence that names the line or the import behind that reason. */
  stayDetail?: string;
  origin: Origin;
  styles: string[];
  /** Imported once, ahead of and after the module and its styles. */
  leading: string[];
  trailing: string[];
  /** The files of those that a skipped barrel would have loaded. */
  keptFiles?: string[];
  /** Sorts the modules of one barrel in the order in which it loads them. */
  position?: string;
  /** Its style is written even if another export has the same. */
  repeatsStyle: boolean;
  /** The computed path that did not work. */
  wrongPath?: string;
  skippedStyles: string[];
  warnings: Diagnostic[];
  /** The barrels that the module is imported instead of, outermost first. A mock of any of them would be missed. */
  skippedBarrels: string[];
  /** Each skipped barrel's import of the next module. */
  followed: { importer: string; specifier: string; file: string }[];
  /** It is safe only if the project's other files are split too, since that is what removes an import cycle. */
  assumesSplitting?: boolean;
  /** How it was decided. Filled only for a host that `explains`. */
  steps: StepReport[];
}

/** Its module was found by reading the library, not spelled by the options. */
export const wasRead = ({ origin }: Target): boolean => origin === 'auto' || origin === 'corrected';

export function newTarget(origin: Origin, fields: Partial<Target>): Target {
  return {
    origin,
    styles: [],
    leading: [],
    trailing: [],
    repeatsStyle: false,
    skippedStyles: [],
    warnings: [],
    skippedBarrels: [],
    followed: [],
    steps: [],
    ...fields,
  };
}

/** The same export on its barrel. It keeps its styles. */
export const stayingOn = (target: Target, stayReason: StayReason): Target => ({
  ...target,
  stayReason,
  module: undefined,
  leading: [],
  trailing: [],
  skippedBarrels: [],
  followed: [],
});

/** Whether the target's module has to keep its place among side effects. */
export const isOrdered = ({ position, keptFiles }: Target): boolean =>
  position !== undefined && Boolean(keptFiles?.length);

/** Sorts one barrel's targets as it loads their modules, if there are side effects between those. */
export function inLoadOrder<Item extends { target: Target }>(items: readonly Item[]): readonly Item[] {
  const positionOf = ({ target }: Item): string => target.position ?? '';
  if (!items.some(({ target }) => isOrdered(target))) return items;
  return [...items].sort((a, b) => Number(positionOf(a) > positionOf(b)) - Number(positionOf(a) < positionOf(b)));
}

/** All that one barrel's targets import, in order, each once. */
export function pathsInOrder(items: readonly { target: Target }[]): string[] {
  const targets = inLoadOrder(items).map(({ target }) => target);
  const paths = [
    ...targets.flatMap((target) => (isOrdered(target) ? [] : target.leading)),
    ...targets.flatMap(({ leading, styles, module }) => [...leading, ...styles, ...(module ? [module.path] : [])]),
    ...targets.reverse().flatMap(({ trailing }) => trailing),
  ];
  return [...new Set(paths)];
}
