import type * as t from '@babel/types';
import type { Decider } from '../../deciding/decide';
import { inLoadOrder, isOrdered } from '../../deciding/target';
import type { Rule } from '../../options/rule';
import { isCatchAll, type Declaration } from './declarations';
import type { PlannedImport } from './plan';

/** One import to write. Without `planned` it is for side effects. */
export interface ImportLine {
  path: string;
  planned?: PlannedImport;
}

/** The imports to write, by the declaration that they go ahead of. */
export type Layout = Map<Declaration | 'top', ImportLine[]>;

const compare = <Value>(a: Value, b: Value): number => (a < b ? -1 : a > b ? 1 : 0);

export const importOrderOf = (decider: Decider): Rule['importOrder'] =>
  isCatchAll(decider) ? 'source' : decider.rule.importOrder;

function groupByAnchor(
  plannedImports: readonly PlannedImport[],
  rules: readonly Rule[],
): Map<Declaration | 'top', PlannedImport[]> {
  const rank = ({ binding }: PlannedImport): number =>
    rules.indexOf(binding.decider.rule.configured ?? binding.decider.rule);
  const pathOf = ({ target }: PlannedImport): string => target.module?.path ?? target.styles[0] ?? '';
  const groups = new Map<Declaration | 'top', PlannedImport[]>().set('top', []);
  const firstDeclarations = new Map<Decider, Declaration>();
  const withEffects = new Set(
    plannedImports.flatMap(({ target, binding }) =>
      target.trailing.length || isOrdered(target) ? binding.decider : [],
    ),
  );
  for (const planned of plannedImports) {
    const { decider, declaration } = planned.binding;
    const first = firstDeclarations.get(decider) ?? declaration;
    firstDeclarations.set(decider, first);
    const importOrder = importOrderOf(decider);
    // A barrel is evaluated as a whole at its first import, and the catch-all and its side effects keep that order.
    const isAtFirst = importOrder === 'sorted' || isCatchAll(decider) || withEffects.has(decider);
    const anchor = importOrder === 'hoist' ? 'top' : isAtFirst ? first : declaration;
    const group = groups.get(anchor) ?? [];
    groups.set(anchor, group);
    group.push(planned);
  }
  for (const group of groups.values()) {
    const order = group[0] && importOrderOf(group[0].binding.decider);
    // babel-plugin-import puts each new import above the others.
    if (order === 'hoist')
      group
        .sort(
          (a, b) => compare(a.visitOrder, b.visitOrder) || rank(a) - rank(b) || compare(a.sourceOrder, b.sourceOrder),
        )
        .reverse();
    if (order === 'sorted') group.sort((a, b) => compare(pathOf(a), pathOf(b)));
    for (const decider of withEffects) {
      const own = [...inLoadOrder(group.filter(({ binding }) => binding.decider === decider))];
      for (const [index, { binding }] of group.entries())
        if (binding.decider === decider) group[index] = own.shift() as PlannedImport;
    }
  }
  return groups;
}

/** Orders the imports, each style before its module. `written` holds the side-effect imports written so far, and grows. */
export function layOut(
  plannedImports: readonly PlannedImport[],
  rules: readonly Rule[],
  program: t.Program,
  written = new Set<string>(),
): Layout {
  const present = new Set<string>();
  for (const node of program.body)
    if (node.type === 'ImportDeclaration' && !node.specifiers.length) present.add(node.source.value);
  const groups = groupByAnchor(plannedImports, rules);
  const lastImports = new Map<Decider, PlannedImport>();
  for (const group of groups.values()) for (const planned of group) lastImports.set(planned.binding.decider, planned);
  const trailing = new Map<Decider, string[]>();
  const layout: Layout = new Map();

  for (const [anchor, group] of groups) {
    const lines: ImportLine[] = [];
    const add = (path: string, { target }: PlannedImport, mayRepeat = false): void => {
      // A second run over the output sees the names that stayed again, and must not repeat their styles.
      if ((!target.module && present.has(path)) || (written.has(path) && !mayRepeat)) return;
      written.add(path);
      lines.push({ path });
    };
    // Base sheets go ahead of all others.
    for (const planned of group)
      for (const path of isOrdered(planned.target) ? [] : planned.target.leading) add(path, planned);
    for (const planned of group) {
      const { target, binding } = planned;
      for (const path of target.leading) add(path, planned);
      for (const path of target.styles) add(path, planned, target.repeatsStyle);
      if (target.module) lines.push({ path: target.module.path, planned });
      if (target.module && isOrdered(target)) written.add(target.module.path);
      if (target.trailing.length)
        trailing.set(binding.decider, [...new Set([...target.trailing, ...(trailing.get(binding.decider) ?? [])])]);
      if (lastImports.get(binding.decider) === planned)
        for (const path of trailing.get(binding.decider) ?? []) add(path, planned);
    }
    layout.set(anchor, lines);
  }
  return layout;
}
