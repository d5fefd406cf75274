// A module that lists the 1,500 modules behind an `export *` makes each build slow, and is built again for any edit to
// one of them. So it lists the token file instead, and the compilation watches those modules once.

import { PACKAGE_NAME } from '../../diagnostics/diagnostic';
import type { Reads } from '../../files/tracker';
import { Dependencies } from '../../project/dependencies';
import type { Project } from '../../project/project';
import { TokenFile } from '../shared/token-file';
import type { Compiler, LoaderContext } from './compiler';

export const tokenFileOf = (project: Project, context: string): TokenFile => new TokenFile(project, 'webpack', context);

/** `token` gives the file that stands for the reads, or undefined if it cannot be written. */
export function addDependencies(
  context: LoaderContext,
  dependencies: Dependencies,
  token: (reads: Reads) => string | undefined,
): void {
  const standIn = dependencies.areMany ? token(dependencies.reads) : undefined;
  const { files, missing } = standIn ? { files: [standIn, ...dependencies.followed], missing: [] } : dependencies;
  for (const path of files) context.addDependency(path);
  for (const path of missing) context.addMissingDependency?.(path);
}

export function keepTokenFile(project: Project, compiler: Compiler): void {
  const token = tokenFileOf(project, compiler.context);
  let path: string | undefined;

  function refresh(): void {
    project.invalidate();
    const old = path;
    path = token.isInUse ? token.refresh() : undefined;
    if (!old || old === path) return;
    // The watcher has already reported, so the compiler would otherwise see the removal one build late.
    compiler.fileTimestamps?.set?.(old, null);
    compiler.removedFiles?.add(old);
  }
  compiler.hooks.beforeRun.tap(PACKAGE_NAME, refresh);
  compiler.hooks.watchRun.tap(PACKAGE_NAME, refresh);
  compiler.hooks.afterCompile.tap(PACKAGE_NAME, (compilation) => {
    if (!compiler.watchMode || compilation.compiler !== compiler || !token.isInUse) return;
    // This also takes in what the workers of thread-loader have read.
    path = token.refresh();
    const all = new Dependencies(project);
    all.reads.sources.push(token.key.reads);
    for (const file of all.files) compilation.fileDependencies.add(file);
    for (const file of all.missing) compilation.missingDependencies.add(file);
  });
}
