import { dirname, relative, sep } from 'node:path';
import { manifestIn, upFrom } from '../files/disk';

/** Whether the file's package declares, through `sideEffects`, that loading the file does nothing that matters. */
export function isDeclaredPure(file: string): boolean {
  for (const directory of upFrom(dirname(file))) {
    const manifest = manifestIn(directory);
    // A manifest without a name only marks a build's folder.
    if (!manifest || (manifest.sideEffects === undefined && manifest.name === undefined)) continue;
    const { sideEffects } = manifest;
    if (!Array.isArray(sideEffects)) return sideEffects === false;
    const picomatch = require('picomatch') as typeof import('picomatch');
    // As in webpack, a pattern without a slash matches in any folder.
    const globs = sideEffects
      .map(String)
      .map((glob) => (glob.includes('/') ? glob.replace(/^\.\//, '') : `**/${glob}`));
    return !picomatch(globs, { dot: true })(relative(directory, file).split(sep).join('/'));
  }
  return false;
}
