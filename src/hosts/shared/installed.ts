import type { Manifest } from '../../files/facts';
import { isString } from '../../options/schema';
import type { Project } from '../../project/project';
import { NODE_COMMONJS } from '../../resolve/resolver-options';

export interface InstalledPackage {
  root: string;
  manifest: Manifest;
  /** Empty if package.json has none. */
  version: string;
}

/** The copy of a tool that Node finds from `directory`. */
export function installedPackage(project: Project, name: string, directory: string): InstalledPackage | undefined {
  const root = project.graphFor(NODE_COMMONJS).resolver.findPackage(name, directory);
  if (root === undefined) return undefined;
  const manifest = project.files.manifestIn(root) ?? {};
  return { root, manifest, version: isString(manifest.version) ? manifest.version : '' };
}

export function installedMajorOf(project: Project, name: string, directory: string): number | undefined {
  const major = parseInt(installedPackage(project, name, directory)?.version ?? '', 10);
  return Number.isNaN(major) ? undefined : major;
}
