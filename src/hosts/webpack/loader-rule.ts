import { sep } from 'node:path';
import { hashOf } from '../../files/hash';
import { isTurnedOff } from '../../options/environment';
import { asText, serialize } from '../../options/json';
import type { Rule } from '../../options/rule';
import type { BundlerOptions } from '../../options/types';
import { SCRIPT } from '../../resolve/extensions';
import { fileSelector, selectionPatterns } from '../../rewriting/text/selection';
import { isCatchAll, type RuleScope } from '../shared/driver';
import type { HostAdapter } from '../shared/loader';
import { isWebpack4, type Compiler } from './compiler';
import type { LoaderOptions } from './loader-options';
import { resolverOptionsOf } from './resolver-options';

/** Rspack tests regular expressions on its native side, but has to call into JavaScript for a function. */
function selectionCondition(options: BundlerOptions, directory: string): unknown {
  // The user's patterns are written for paths with forward slashes.
  if (sep !== '/' && (options.include || options.exclude)) return fileSelector(options, directory);
  const { included, excluded, askedFor } = selectionPatterns(options, directory);
  const isNotExcluded = excluded.length ? { or: [{ not: excluded }, ...askedFor] } : /./;
  return included ? { and: [included.length ? included : /^$/, isNotExcluded] } : isNotExcluded;
}

/** The entry of `module.rules` that runs our loader. */
export function loaderRule(
  compiler: Compiler,
  options: BundlerOptions,
  rules: readonly Rule[],
  adapter?: HostAdapter,
): object {
  const libraries = { ...options, include: undefined, exclude: undefined };
  const shared: Omit<LoaderOptions, 'scope'> = {
    libraries,
    fingerprint: asText(libraries),
    directory: compiler.context,
    selection: serialize(selectionPatterns(options, compiler.context)),
    resolverOptions: resolverOptionsOf(compiler),
    followsSymlinks: compiler.options.resolve.symlinks !== false,
    adapter,
  };
  // The ident is part of each module's name, so a persistent cache sees a change of options.
  const identity = [
    shared.fingerprint,
    options.include,
    options.exclude,
    isTurnedOff(),
    JSON.stringify(adapter?.settings),
  ].join('\0');
  const ident = `on-demand-${hashOf(identity)}`;
  const run = (enforce: 'pre' | 'post', scope: RuleScope): object => ({
    enforce,
    use: [{ loader: require.resolve('./loader'), options: { ...shared, scope }, ident: `${ident}-${scope}` }],
  });
  const forScripts = [
    ...(rules.every(isCatchAll) ? [] : [run('pre', 'named')]),
    ...(rules.some(isCatchAll) ? [run('post', 'catch-all')] : []),
  ];
  const whenCompiled = run('post', 'all');
  return {
    include: selectionCondition(options, compiler.context),
    ...(!isWebpack4(compiler) && { dependency: { not: ['url'] } }),
    oneOf: [
      // Only after its loaders is it known whether `./a.js?source` is still a script.
      { test: SCRIPT, resourceQuery: /./, ...whenCompiled },
      { test: SCRIPT, rules: forScripts },
      // Until a component is compiled, a name that only its template uses looks unused.
      { test: /\.vue$/, resourceQuery: /type=script/, ...whenCompiled },
      { test: /\.svelte$/, ...whenCompiled },
    ],
  };
}
