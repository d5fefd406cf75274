import { sep } from 'node:path';
import { LISTING, MANIFEST } from '../files/facts';
import { manifestPathIn, type Files } from '../files/files';
import type { Child } from '../files/look-ups';
import { isInInstalledPackage, isInstalled } from '../files/paths';
import type { Observation } from '../files/tracker';

export interface Paths {
  files: Set<string>;
  /** Paths that were looked for and not found, such as ui.js, which would win over ui/index.js. */
  missing: Set<string>;
  /** The links that were followed. Most hosts take only files, and see a link through the package.json behind it. */
  links: Set<string>;
}

export type Kind = keyof Paths;

const SOUGHT_UPWARDS = /^(node_modules|(package|[jt]sconfig)\.json)$/;

const pathIn = (directory: string, name: string): string =>
  directory.endsWith(sep) ? directory + name : directory + sep + name;

/** An observation from another process has no value. */
const valueOf = (disk: Files, observation: Observation): unknown =>
  'value' in observation
    ? observation.value
    : disk.tracker.read(observation.fact, observation.path, observation.argument);

function missingPathsOf(disk: Files, observation: Observation): string[] {
  const { fact, path: directory, argument } = observation;
  const value = valueOf(disk, observation);
  const [name = '', ...tried] = argument.split('/');
  const names =
    fact === disk.lookUps.extensions
      ? tried.filter((extension) => !(value as string[]).includes(extension)).map((extension) => name + extension)
      : [name].filter(() => !value);
  // Above the outermost package.json, as in /tmp/node_modules, nothing would win over what was found.
  if (!names.length || (SOUGHT_UPWARDS.test(argument) && !disk.packageScopeOf(directory))) return [];
  // For a path below a file, such as a.js/package.json, webpack drops all of a module's dependencies.
  return disk.isDirectory(directory) ? names.map((one) => pathIn(directory, one)) : [];
}

/** pnpm upgrades by turning the link node_modules/kit, and leaves the old copy as it was. */
function linkPathOf(disk: Files, observation: Observation, kind: Kind): string | undefined {
  const child = valueOf(disk, observation) as Child;
  if (!child?.realPath || isInInstalledPackage(observation.path)) return undefined;
  const link = pathIn(observation.path, observation.argument);
  const file = child.isDirectory ? manifestPathIn(link) : link;
  return kind === 'links' ? link : disk.isFile(file) ? file : undefined;
}

/** What a host has to follow for these observations. Of an installed package that is only its package.json. */
export function pathsOf(disk: Files, observations: Iterable<Observation>, kind: Kind): Set<string> {
  const { child, extensions } = disk.lookUps;
  const paths = new Set<string>();
  for (const observation of observations) {
    const { fact, path } = observation;
    if (fact !== child && fact !== extensions) {
      if (kind === 'files' && (isInstalled(path) ? fact === MANIFEST : fact !== LISTING)) paths.add(path);
    } else if (kind === 'missing') {
      if (!isInInstalledPackage(path)) for (const missing of missingPathsOf(disk, observation)) paths.add(missing);
    } else if (fact === child) {
      const linkPath = linkPathOf(disk, observation, kind);
      if (linkPath) paths.add(linkPath);
    }
  }
  return paths;
}
