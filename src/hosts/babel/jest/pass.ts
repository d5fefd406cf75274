import * as vm from 'node:vm';
import type { Host } from '../../../deciding/host';
import { CommonJsPass, isModuleSyntax } from './commonjs-pass';
import type { BabelTools, JestFile, JestPass, JestRun } from './run';

export function jestPassFor(file: JestFile, babel: BabelTools, run: JestRun, host: Host): JestPass {
  const staticHost = (): Host =>
    (require('./static-host') as typeof import('./static-host')).staticHost(host, run, file.opts.filename ?? '');
  if (run.isEsm || (!run.hasModuleTransform && file.path.node.body.some(isModuleSyntax))) return { host: staticHost() };
  // With --experimental-vm-modules, CommonJS may keep its `import()` calls, and those cannot ask the run-time code.
  const mayImport = Boolean(vm.SourceTextModule) && /\bimport\s*\(/.test(file.code);
  return new CommonJsPass(file, babel, run, mayImport ? staticHost() : host);
}
