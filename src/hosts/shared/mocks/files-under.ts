import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { factOr } from '../../../files/facts';
import type { Files } from '../../../files/files';

const SKIPPED_FOLDER = /^(?:node_modules|\.git|\.hg|\.sl|\.svn)$/;

/** One call tells the kinds of all of a folder's entries. */
const ENTRIES = factOr<[name: string, kind: 'file' | 'folder' | 'link'][]>('entries', [], (path) =>
  readdirSync(path, { withFileTypes: true }).map((entry) => [
    entry.name,
    entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'file',
  ]),
);

/** The project's own files under a folder. Symbolic links go to `onLink`, or else count as files. */
export function filesUnder(files: Files, root: string, onLink?: (path: string) => void): string[] {
  const found: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const [name, kind] of files.tracker.read(ENTRIES, folder)) {
      if (SKIPPED_FOLDER.test(name)) continue;
      if (kind === 'link' && onLink) onLink(join(folder, name));
      else (kind === 'folder' ? folders : found).push(join(folder, name));
    }
  }
  return found;
}
