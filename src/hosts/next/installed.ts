import { dirname } from 'node:path';
import { canonicalPathOf } from '../../files/paths';
import type { Project } from '../../project/project';
import { NODE_COMMONJS } from '../../resolve/resolver-options';

export interface InstalledNext {
  root: string;
  version: string;
}

/** The copy of Next that runs this process, or else the project's. After `next build apps/web`, the two may differ. */
export function installedNext(project: Project): InstalledNext | undefined {
  const script = canonicalPathOf(process.argv[1] ?? '') ?? '';
  const isRunByNext = /[\\/]next[\\/]dist[\\/]/.test(script);
  const { resolver } = project.graphFor(NODE_COMMONJS);
  const root = resolver.findPackage('next', isRunByNext ? dirname(script) : process.cwd());
  return root ? { root, version: String(project.files.manifestIn(root)?.version) } : undefined;
}
