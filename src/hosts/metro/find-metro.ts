import { dirname, join } from 'node:path';
import { loadedModules } from '../shared/loaded-modules';
import { manifestThrough } from '../shared/resolve-in-node';

export const HELPERS = join('src', 'lib', 'transformHelpers.js');

/** The packages that lead from a project to Metro. Under pnpm, each is seen only from the one before it. */
const WAYS_TO_METRO = [
  [],
  ['expo', '@expo/metro'],
  ['expo', '@expo/cli'],
  ['react-native', '@react-native/community-cli-plugin'],
];

/** The copies of Metro that this process has loaded, and those that it may load once it has read the configuration. */
export function metroFoldersFor(projectRoot: string): Set<string> {
  const loaded = Object.keys(loadedModules()).filter((file) => file.endsWith(join('/metro', HELPERS)));
  const folders = new Set(loaded.map((file) => file.slice(0, -HELPERS.length - 1)));
  for (const way of WAYS_TO_METRO) {
    const manifest = manifestThrough(join(projectRoot, 'package.json'), [...way, 'metro']);
    if (manifest) folders.add(dirname(manifest));
  }
  return folders;
}
