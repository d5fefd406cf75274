import type { Project } from '../../project/project';
import type { HostDescription } from '../shared/describe';
import { describeHost } from './host';

/** The `caller` that the tool of this name gives Babel. With `onDemandReportOnly`, the plugin reports instead of warning. */
export const callerNamed = (
  name: string,
): { name: string; supportsStaticESM: boolean } & Record<string, string | boolean> => ({
  name,
  supportsStaticESM: !/jest|register/.test(name),
  supportsDynamicImport: true,
  supportsTopLevelAwait: true,
  onDemandReportOnly: true,
  ...(name.startsWith('next') && { isServer: false }),
});

export function describeCaller(project: Project, name: string, directory: string): HostDescription {
  const unsaid = { target: undefined, platform: undefined, isServer: undefined, hasSilentModuleTransforms: false };
  const host = describeHost(project, { ...callerNamed(name), ...unsaid, onlyReports: true }, directory, false, 'esm');
  return { hostOf: () => host };
}
