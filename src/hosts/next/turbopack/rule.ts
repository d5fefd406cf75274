import { serialize } from '../../../options/json';
import type { BundlerOptions } from '../../../options/types';
import type { Project } from '../../../project/project';
import { excludesAllPackages } from '../../../rewriting/text/selection';
import { isOlder } from '../../shared/version';
import { installedNext } from '../installed';
import { settingsOf } from '../settings';
import type { NextConfig } from '../types';
import { functionInOptions, hasFunction, type TurbopackOptions } from './options';
import { userRulesOf } from './user-rules';

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

/** `rules` has one entry for each glob, so ours is spelled in another way if the user has taken it. */
const freeGlob = (rules: object, glob = SCRIPTS): string =>
  glob in rules ? freeGlob(rules, glob.replace('}', ',js}')) : glob;

type RunFor = (isServer: boolean, watches: boolean) => object;

/** Next 15 takes the first key that is one of the build's conditions. */
function nestedRule(runFor: RunFor, skipsPackages: boolean): object {
  const bySide = (watches: boolean): object => ({ browser: runFor(false, watches), default: runFor(true, watches) });
  return { ...(skipsPackages && { foreign: false }), production: bySide(false), default: bySide(true) };
}

function ruleList(runFor: RunFor, skipsPackages: boolean): object[] {
  const unless = (isSo: boolean, condition: string): unknown => (isSo ? { not: condition } : condition);
  const own = skipsPackages ? [{ not: 'foreign' }] : [];
  return [false, true].flatMap((isServer) =>
    [false, true].map((watches) => ({
      condition: { all: [...own, unless(isServer, 'browser'), unless(watches, 'production')] },
      ...runFor(isServer, watches),
    })),
  );
}

/** Adds our loader after the user's. It learns of the kind of build only through its options. */
export function withTurbopackRule(project: Project, config: NextConfig, options: BundlerOptions): NextConfig {
  if (hasFunction(options)) {
    if (process.env.TURBOPACK) throw functionInOptions();
    return config;
  }
  const next = installedNext(project);
  const isBefore = (version: string): boolean => next !== undefined && isOlder(next.version, version);
  const own = { ...config.experimental?.turbo, ...config.turbopack };
  const shared = { options, userRules: userRulesOf(own), extensions: own.resolveExtensions, buildId: project.buildId };
  const runFor = (isServer: boolean, watches: boolean): object => {
    const json = serialize({
      ...shared,
      watches,
      settings: settingsOf(config, isServer, next),
    } satisfies TurbopackOptions);
    return { loaders: [{ loader: require.resolve('./loader'), options: { json } }] };
  };
  const rule = (isBefore('16') ? nestedRule : ruleList)(runFor, excludesAllPackages(options));
  const rules = { ...own.rules, [freeGlob(own.rules ?? {})]: rule };
  return isBefore('15.3')
    ? { ...config, experimental: { ...config.experimental, turbo: { ...own, rules } } }
    : { ...config, turbopack: { ...config.turbopack, rules } };
}
