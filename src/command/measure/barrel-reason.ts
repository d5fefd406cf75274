import type { Project } from '../../project/project';
import { ifReadable } from '../../project/records';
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
  return async (importer, file, next) => {
    if (!files.isBarrel(file)) return undefined;
    const { stars = [], exports = [], forwardsTo } = ifReadable(() => project.records.exportsOf(file)) ?? {};
    const sources = [
      ...stars,
      ...exports.flatMap(([, value]) => (value === 'own' ? [] : value.source)),
      ...(forwardsTo ? [forwardsTo] : []),
    ];
    if (next && !sources.some((source) => files.resolve(source, file) === next)) return undefined;
    const results = await compileFile(setup.compiler, importer).catch(() => []);
    const libraries = results.flatMap((result) => (result.kind === 'compiled' ? result.report.libraries : []));
    const library = libraries.find(({ libraryName }) => files.resolve(libraryName, importer) === file);
    const cause = library && mainCauseOf(library);
    return cause && `${cause.message} Fix: ${cause.hint}`;
  };
}
