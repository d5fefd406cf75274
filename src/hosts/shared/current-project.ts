import { Project } from '../../project/project';
import type { ReadSplitNames } from '../../project/records';
import { cacheDirectoryFor } from '../../project/store';

// The only state outside a Project. Babel sets a plugin up again whenever its options are a new object, and Jest makes a
// transformer for each test file, so neither has an object that lasts as long as what was read does.
let current: Project | undefined;

const readSplitNames: ReadSplitNames = (text, file) =>
  (require('../../rewriting/text/split-names') as typeof import('../../rewriting/text/split-names')).splitNamesIn(
    currentProject(),
    text,
    file,
  );

/** The project of this process or worker. The command passes false, so that it leaves no store behind. */
export const currentProject = (writesStore = true): Project =>
  (current ??= new Project(writesStore ? cacheDirectoryFor(process.cwd()) : undefined, readSplitNames));
