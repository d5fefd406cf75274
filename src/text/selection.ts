import { isAbsolute, posix } from 'node:path';
import picomatch from 'picomatch';
import { withSlashes } from '../options/paths';
import type { FilePattern, FileSelection } from '../options/types';

function matcher(patterns: FilePattern, directory: string): (path: string) => boolean {
  const base = withSlashes(directory).replace(/[-^$*+?.()|[\]{}!]/g, '\\$&');
  const tests = [patterns].flat().map((pattern) => {
    // `search` ignores the position that a global expression remembers.
    if (typeof pattern !== 'string') return (path: string): boolean => path.search(pattern) >= 0;
    const glob = isAbsolute(pattern) || pattern.startsWith('**') ? withSlashes(pattern) : posix.join(base, pattern);
    // A folder stands for all that is in it.
    return picomatch([glob, `${glob.replace(/\/$/, '')}/**`], { dot: true });
  });
  return (path) => tests.some((test) => test(path));
}

/** node_modules is left out unless `exclude` is given or `include` names it. */
export function fileSelector({ include, exclude }: FileSelection, directory: string): (filename: string) => boolean {
  const isIncluded = include ? matcher(include, directory) : (): boolean => true;
  const isExcluded = matcher(exclude ?? /\/node_modules\//, directory);
  const isAskedFor = matcher(
    exclude ? [] : [include ?? []].flat().filter((pattern) => String(pattern).includes('node_modules')),
    directory,
  );
  return (filename) => {
    const path = withSlashes(filename);
    return isIncluded(path) && (!isExcluded(path) || isAskedFor(path));
  };
}
