import type { Project } from '../../project/project';
import { compileFile } from '../compile/compiler';
import type { Flags } from '../flags';
import { mainCauseOf } from '../libraries';
import { ProjectFiles } from '../project-files';
import { findSetup } from '../setup';
import type { BarrelReason } from './still-loading';

/** Asks the decision, as `check` does. `flags` name the host, and the options unless they are the project's. */
export async function barrelReasons(
  project: Project,
  flags: Flags,
  testFiles: readonly string[],
): Promise<BarrelReason> {
  // The measurement stands, even if the configuration cannot be read outside its runner.
  const setup = await findSetup(flags, testFiles).catch(() => undefined);
  if (!setup) return async () => undefined;
  const files = new ProjectFiles(project, setup.compiler.resolverOptionsFor);
  return async (importer, file) => {
    if (!files.isBarrel(file)) return undefined;
    const results = await compileFile(setup.compiler, importer).catch(() => []);
    const libraries = results.flatMap((result) => (result.kind === 'compiled' ? result.report.libraries : []));
    const library = libraries.find(({ libraryName }) => files.resolve(libraryName, importer) === file);
    const cause = library && mainCauseOf(library);
    return cause && `${cause.message} Fix: ${cause.hint}`;
  };
}
