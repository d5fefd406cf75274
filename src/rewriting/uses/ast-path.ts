import type * as t from '@babel/types';
import type { Position } from '../../diagnostics/diagnostic';

/** The host's own table, since Babel 7 and 8 name some children differently. */
export type VisitorKeys = Readonly<Record<string, readonly string[] | undefined>>;

/** A node and its ancestors: what Babel's NodePath is, at a fraction of the cost. */
export interface AstPath {
  node: t.Node;
  parent: AstPath | undefined;
  key: string;
  /** Its index in the parent's list, or -1. */
  index: number;
}

export type Child = t.Node | (t.Node | null)[] | null | undefined;

export const childAt = (node: t.Node, key: string): Child => (node as unknown as Record<string, Child>)[key];

export function positionOf(node: t.Node): Position | undefined {
  return node.loc ? { line: node.loc.start.line, column: node.loc.start.column + 1 } : undefined;
}
