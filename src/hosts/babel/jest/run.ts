import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Respell } from '../../../deciding/decide';
import type { Host } from '../../../deciding/host';
import type { FileReport } from '../../../diagnostics/report';
import type { Project } from '../../../project/project';

export interface JestFile {
  code: string;
  path: NodePath<t.Program>;
  opts: { filename?: string | null };
}

export interface BabelTools {
  types: typeof t;
  template: { statements: { ast(code: string): t.Statement[] } };
}

/** What Babel lets the plugin know of the run. */
export interface JestRun {
  project: Project;
  /** babel-jest makes this Babel's `cwd`. */
  rootDir: string;
  /** Jest loads this file as an ES module. */
  isEsm: boolean;
  hasModuleTransform: boolean;
  /** Where the project's cache is kept. */
  cacheDirectory: string;
  token: string;
  /** Jest has not asked for our part of the cache key, as happens inside a preset. */
  isOutsideCacheKey: boolean;
}

/** What the Babel plugin does for one file when Jest runs it, so that mocks keep working. */
export interface JestPass {
  readonly host: Host;
  respell?: Respell;
  /** Called after imports may have been written. */
  noteImports?(): void;
  /** Called when the other plugins have finished. */
  finish?(report: FileReport, dependencies: ReadonlySet<string>): void;
}
