import type * as t from '@babel/types';
import type { Decider } from '../../deciding/decide';
import type { Target } from '../../deciding/target';
import type { StayReason } from '../../diagnostics/stay-reasons';
import type { AstPath } from './ast-path';
import type { Binding } from './declarations';
import type { Reference } from './reference';

/** One export that the file uses: its module, if it has one, and its styles. */
export interface PlannedImport {
  exportName: string;
  target: Target;
  /** The first binding that asks for it. */
  binding: Binding;
  /** When babel-plugin-import would meet its first use. See `visitOrderOf`. */
  visitOrder: number;
  /** Where that use is in the source, to order uses that are met together, as in `f(A, B)`. */
  sourceOrder: number;
  /** The file's own names that are to be bound to it. */
  keptNames: string[];
  /** Some use refers to it by a generated name. */
  isRenamed: boolean;
}

export type Rewrite =
  | { kind: 'identifier' | 'member'; astPath: AstPath; planned: PlannedImport }
  /** A member without a planned import is still read from the object. */
  | { kind: 'destructuring'; astPath: AstPath; members: [exportName: string, planned: PlannedImport | undefined][] };

/** What became of one use, for the report: it got a target, or it keeps the entry loaded. */
export type Outcome = { decider: Decider; node: t.Node } & (
  { exportName: string; target: Target } | { name?: string; reason: StayReason }
);

/** What has to change in one file, in terms that every host can apply. */
export interface Plan {
  plannedImports: PlannedImport[];
  rewrites: Rewrite[];
  reexports: Map<Binding, PlannedImport>;
  /** The code that replaces each destructured `require()` or `import()`. */
  calls: Map<t.Node, string>;
  /** Bindings that stay on the entry. */
  staying: Set<Binding>;
  /** Bindings that only types still refer to, each with one such reference. */
  typed: Map<Binding, Reference>;
  /** The specifiers whose entry the file still loads. */
  keptBarrels: Set<string>;
  outcomes: Outcome[];
}

/** Whether each of the bindings stays as it is written, and nothing is imported for it. */
export const changesNothing = ({ plannedImports, rewrites, staying }: Plan, bindings: readonly Binding[]): boolean =>
  !rewrites.length &&
  bindings.every((binding) => staying.has(binding)) &&
  plannedImports.every(
    ({ target }) => !target.module && !target.styles.length && !target.leading.length && !target.trailing.length,
  );
