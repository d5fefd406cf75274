import { currentProject } from '../current-project';
import { Importer } from './importer';
import type { CreateRequire, JestRequire } from './internals';
import { GLOBAL_NAME } from './runtime-calls';
import { Sandbox } from './sandbox';

type ImporterOf = (require: JestRequire, filename: string) => Importer;

/** Called by the first compiled file in each sandbox, with the sandbox's global and its `module` built-in. */
export function enter(global: object, { createRequire }: { createRequire: CreateRequire }): ImporterOf {
  const sandbox = new Sandbox(currentProject(), global, createRequire);
  const importers = new WeakMap<JestRequire, Importer>();
  const importerOf: ImporterOf = (require, filename) => {
    let importer = importers.get(require);
    if (!importer) {
      sandbox.noteImporter(require);
      importer = new Importer(sandbox, require, filename, (alias) => importers.set(alias, importer as Importer));
      importers.set(require, importer);
    }
    return importer;
  };
  Object.defineProperty(global, GLOBAL_NAME, { value: Object.assign(importerOf, { sandbox }), configurable: true });
  return importerOf;
}

/** For code that is not in the sandbox. A set-up file may have entered it already. */
export function sandboxOf(global: object, module: { createRequire: CreateRequire }): Sandbox {
  if (!(GLOBAL_NAME in global)) enter(global, module);
  return (Reflect.get(global, GLOBAL_NAME) as { sandbox: Sandbox }).sandbox;
}
