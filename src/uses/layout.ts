import type * as t from '@babel/types';
import type { Rule } from '../options/rule';
import type { Decider } from '../targets/decide';
import type { Declaration } from './declarations';
import type { Need } from './plan';

/** One import to write. Without a need it is for side effects. */
export interface Line {
  path: string;
  need?: Need;
}

/** The imports to write, by the declaration that they go ahead of. */
export type Layout = Map<Declaration | 'top', Line[]>;

const compare = <Value>(a: Value, b: Value): number => (a < b ? -1 : a > b ? 1 : 0);

function groupByAnchor(needs: readonly Need[], rules: readonly Rule[]): Map<Declaration | 'top', Need[]> {
  const rank = ({ binding }: Need): number => rules.indexOf(binding.decider.rule);
  const pathOf = ({ target }: Need): string => target.module?.path ?? target.styles[0] ?? '';
  const groups = new Map<Declaration | 'top', Need[]>().set('top', []);
  const firstDeclarations = new Map<Decider, Declaration>();
  for (const need of needs) {
    const { decider, declaration } = need.binding;
    const first = firstDeclarations.get(decider) ?? declaration;
    firstDeclarations.set(decider, first);
    const { importOrder } = decider.rule;
    const anchor = importOrder === 'hoist' ? 'top' : importOrder === 'sorted' ? first : declaration;
    const group = groups.get(anchor) ?? [];
    groups.set(anchor, group);
    group.push(need);
  }
  for (const group of groups.values()) {
    const order = group[0]?.binding.decider.rule.importOrder;
    // babel-plugin-import puts each new import above the others.
    if (order === 'hoist')
      group.sort((a, b) => compare(a.turn, b.turn) || rank(a) - rank(b) || compare(a.place, b.place)).reverse();
    if (order === 'sorted') group.sort((a, b) => compare(pathOf(a), pathOf(b)));
  }
  return groups;
}

/** Orders the imports, each style before its module. `written` holds the side-effect imports written so far, and grows. */
export function layOut(
  needs: readonly Need[],
  rules: readonly Rule[],
  program: t.Program,
  written = new Set<string>(),
): Layout {
  const present = new Set<string>();
  for (const node of program.body)
    if (node.type === 'ImportDeclaration' && !node.specifiers.length) present.add(node.source.value);
  const groups = groupByAnchor(needs, rules);
  const lastNeeds = new Map<Decider, Need>();
  for (const group of groups.values()) for (const need of group) lastNeeds.set(need.binding.decider, need);
  const trailing = new Map<Decider, string[]>();
  const layout: Layout = new Map();

  for (const [anchor, group] of groups) {
    const lines: Line[] = [];
    const add = (path: string, { target }: Need, mayRepeat = false): void => {
      // An export that stays on the entry is met again by a second run, which must add nothing.
      if ((!target.module && present.has(path)) || (written.has(path) && !mayRepeat)) return;
      written.add(path);
      lines.push({ path });
    };
    for (const need of group) for (const path of need.target.leading) add(path, need);
    for (const need of group) {
      const { target, binding } = need;
      for (const path of target.styles) add(path, need, target.repeatsStyle);
      if (target.module) lines.push({ path: target.module.path, need });
      if (target.trailing.length)
        trailing.set(binding.decider, [...new Set([...(trailing.get(binding.decider) ?? []), ...target.trailing])]);
      if (lastNeeds.get(binding.decider) === need)
        for (const path of trailing.get(binding.decider) ?? []) add(path, need);
    }
    layout.set(anchor, lines);
  }
  return layout;
}
