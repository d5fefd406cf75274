import { relative } from 'node:path';
import { withSlashes } from '../../../options/paths';
import { conditionsLeadingTo } from '../../../resolve/package-exports';
import { bundlerResolverOptions, type ResolverOptions } from '../../../resolve/resolver-options';
import { currentProject } from '../current-project';
import type { Loading } from './loading';

type Resolutions = Loading['resolutions'];

export interface RolldownResolve {
  conditionNames?: string[];
  mainFields?: string[];
  extensions?: string[];
  symlinks?: boolean;
}

/** In Rollup, resolution is up to plugins whose settings cannot be read. These are the usual ones. */
export const ROLLUP_RESOLUTIONS: Resolutions = [
  bundlerResolverOptions('neutral'),
  bundlerResolverOptions('browser'),
  bundlerResolverOptions('node'),
  { ...bundlerResolverOptions('neutral'), mainFields: ['main'] },
];

const MAIN_FIELDS: Record<string, string[]> = { browser: ['browser', 'module', 'main'], node: ['main', 'module'] };

const known = new Map<string, ResolverOptions>();

/** What has been read is cached by the options object, so builds that resolve alike have to get the same one. */
export function shared(options: ResolverOptions, mappings?: unknown): ResolverOptions {
  const key = JSON.stringify([options, mappings]);
  if (!known.has(key)) known.set(key, options);
  return known.get(key) ?? options;
}

export function rolldownResolutions(platform = 'browser', resolve: RolldownResolve = {}): Resolutions {
  const options = {
    conditions: ['import', ...(resolve.conditionNames ?? (platform === 'neutral' ? [] : [platform]))],
    mainFields: resolve.mainFields ?? MAIN_FIELDS[platform] ?? [],
    aliasFields: platform === 'browser' ? ['browser'] : [],
    extensions: resolve.extensions ?? ['.tsx', '.ts', '.jsx', '.js', '.json'],
  };
  return [shared(options)];
}

/** The settings under which the specifier leads to the file that the host gave. */
export function resolutionLeadingTo(
  file: string,
  specifier: string,
  importer: string,
  resolutions: Resolutions,
): ResolverOptions | undefined {
  const project = currentProject();
  const leadsThere = (options: ResolverOptions): boolean =>
    project.graphFor(options).resolver.fileOf(specifier, importer) === file;
  const [usual] = resolutions;
  const root = project.files.packageRootOf(file);
  // The user may have given a plugin conditions of their own. The package's `exports` shows which.
  const withConditions = (conditions: string[]): ResolverOptions =>
    shared({ ...usual, conditions: [...usual.conditions, ...conditions] });
  return (
    resolutions.find(leadsThere) ??
    conditionsLeadingTo(project.files.manifestIn(root)?.exports, `./${withSlashes(relative(root, file))}`)
      .map(withConditions)
      .find(leadsThere)
  );
}
