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
  Object.defineProperty(global, GLOBAL_NAME, { value: importerOf, configurable: true });
  return importerOf;
}
