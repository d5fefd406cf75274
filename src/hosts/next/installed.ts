import { dirname } from 'node:path';
import { canonicalPathOf } from '../../files/paths';
import type { Project } from '../../project/project';
import { installedPackage, type InstalledPackage } from '../shared/installed';

/** The copy of Next that runs this process, or else the project's. After `next build apps/web`, the two may differ. */
export function installedNext(project: Project): InstalledPackage | undefined {
  const script = canonicalPathOf(process.argv[1] ?? '') ?? '';
  const isRunByNext = /[\\/]next[\\/]dist[\\/]/.test(script);
  return installedPackage(project, 'next', isRunByNext ? dirname(script) : process.cwd());
}
