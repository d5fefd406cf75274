import { currentProject } from '../shared/current-project';
import type { HostDescription } from '../shared/describe';
import { isOlder } from '../shared/version';
import { isLeftToNext, withProvided } from './adapt-host';
import { installedNext } from './installed';
import { settingsOf } from './settings';

/** Adds Next's own part to what its `webpack` function tells. The command answers for the browser and the default bundler. */
export function describeNext(webpack: HostDescription): HostDescription {
  const project = currentProject(false);
  const next = installedNext(project);
  const settings = settingsOf({}, false, next);
  const keepsUnusedSheets = next !== undefined && !isOlder(next.version, '16');
  return {
    ...webpack,
    hostOf(importer) {
      const host = webpack.hostOf(importer);
      const options = withProvided(project, host.resolution.options, settings);
      return {
        ...host,
        keepsUnusedSheets,
        resolution: { options, resolve: (specifier) => (isLeftToNext(specifier) ? false : undefined) },
      };
    },
  };
}
