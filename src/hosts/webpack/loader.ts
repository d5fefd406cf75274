import { bundlesPackages, type HostResolution } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';
import type { Project } from '../../project/project';
import type { AsyncHost } from '../../rewriting/text/transform';
import { AsyncResolver, type HostAnswers } from '../shared/async-resolver';
import { currentProject } from '../shared/current-project';
import { isCatchAll, Driver, type HostFor } from '../shared/driver';
import { createLoader, type AdaptHost } from '../shared/loader';
import type { LoaderContext } from './compiler';
import { addDependencies, tokenFileOf } from './dependencies';
import { configuredBy, type Configured, type LoaderOptions } from './loader-options';
import { send, type Answered } from './webpack-internals';

/** A worker is not told when a build ends. Forgetting one too early only repeats its work. */
const BUILDS_KEPT = 24;

/** Each worker has a project of its own, so it is the loader that notices a new build. */
function driverFor(project: Project, { rules, scope, fingerprint }: Configured, buildId: string): Driver {
  const drivers = project.cached(driverFor, '', () => new Map<string, Driver>());
  const key = `${buildId}\0${scope}\0${fingerprint}`;
  let driver = drivers.get(key);
  if (driver?.rules === rules) return driver;
  drivers.set(key, (driver = new Driver(project, rules)));
  for (const old of [...drivers.keys()].slice(0, -BUILDS_KEPT)) drivers.delete(old);
  driver.startBuild();
  return driver;
}

/** The host for one specifier of one file. Each answer that it gives is noted in `given`. */
function hostOf(
  context: LoaderContext,
  options: Configured,
  isCatchAll: boolean,
  shared: HostAnswers,
  given: Map<string, Answered>,
): AsyncHost {
  const { resolve, settle } = new AsyncResolver(
    async (specifier, importer, kind) =>
      (await send(context, 'resolve', { specifier, importer, kind, isCatchAll })).answer,
    (importer) => importer,
    shared,
  );
  const noting: HostResolution['resolve'] = (specifier, importer, kind) => {
    const answer = resolve(specifier, importer, kind);
    given.set(`${kind}\0${specifier}\0${importer}`, { specifier, importer, kind, isCatchAll, answer });
    return answer;
  };
  return {
    resolution: { options: options.resolverOptions, resolve: noting },
    format: 'esm',
    // Where links are not followed, a relative path to a linked package's real folder would be a second copy.
    destination: options.followsSymlinks ? 'bundled' : 'published',
    packages: bundlesPackages,
    transforms: options.transforms,
    settle,
  };
}

export = createLoader<LoaderContext>(async (context, script) => {
  const project = currentProject();
  const options = configuredBy(project, context.query as LoaderOptions);
  // If the plugin cannot be reached, nothing is known of what a specifier means.
  const { buildId, layer } = (await send(context, 'describe').catch(() => undefined)) ?? {};
  if (!buildId) return undefined;

  const driver = driverFor(project, options, buildId);
  const given = new Map<string, Answered>();
  const hostFor: HostFor = (specifier) => {
    const byCatchAll = isCatchAll(matchRule(options.rules, specifier));
    const shared = project.cached(driver, `${byCatchAll} ${layer}`, (): HostAnswers => new Map());
    const host = hostOf(context, options, byCatchAll, shared, given);
    if (!options.adapter) return host;
    const { adaptHost } = require(options.adapter.path) as { adaptHost: AdaptHost<object> };
    return adaptHost(host, { project, script, specifier, isCatchAll: byCatchAll }, options.adapter.settings);
  };
  const { edit, warnings, dependencies } = await driver.split(script, hostFor, options.scope);
  addDependencies(context, dependencies, (reads) => {
    const token = project.cached(driver, 'token', () => tokenFileOf(project, options.directory));
    const path = project.cached(token, 'path', () => token.refresh());
    token.key.add(reads);
    token.key.save();
    return path;
  });
  if (given.size) await send(context, 'remember', [...given.values()]);
  return { edit, warnings: driver.newWarnings(warnings) };
});
