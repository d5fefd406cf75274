import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { FileReport } from '../../../diagnostics/report';
import type { Decider } from '../../../targets/decide';
import type { Target } from '../../../targets/target';
import type { Decided } from '../split-of';

export interface JestFile {
  code: string;
  path: NodePath<t.Program>;
  opts: { filename?: string | null; root?: string | null; cwd?: string | null };
}

export interface BabelTools {
  types: typeof t;
  template: { statements: { ast(code: string): t.Statement[] } };
}

/** What the Babel plugin does for one file when babel-jest runs it, so that mocks keep working. */
export interface JestPass {
  /** Sees each decision, and gives the target to write. */
  adapt(decider: Decider, decided: Decided): Target;
  /** Called after imports may have been written. */
  noteImports(): void;
  /** Called when the other plugins have finished. */
  finish(report: FileReport, dependencies: ReadonlySet<string>): void;
}
