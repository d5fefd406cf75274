import * as vm from 'node:vm';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Respell } from '../../../deciding/decide';
import type { Host } from '../../../deciding/host';
import type { FileReport } from '../../../diagnostics/report';
import { CommonJsPass, isModuleSyntax } from './commonjs-pass';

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

export function jestPassFor(file: JestFile, babel: BabelTools, run: JestRun, host: Host): JestPass {
  const staticHost = (): Host => (require('./static-host') as typeof import('./static-host')).staticHost(host, run);
  if (run.isEsm || (!run.hasModuleTransform && file.path.node.body.some(isModuleSyntax))) return { host: staticHost() };
  // With --experimental-vm-modules, CommonJS may keep its `import()` calls, and those cannot ask the run-time code.
  const mayImport = Boolean(vm.SourceTextModule) && /\bimport\s*\(/.test(file.code);
  return new CommonJsPass(file, babel, run, mayImport ? staticHost() : host);
}
