import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic';
import type { EsbuildOptions } from '../../options/types';
import { SCRIPT } from '../../resolve/extensions';
import { withoutQuery } from '../../resolve/specifier-kinds';
import type { Language } from '../../rewriting/text/parse';
import { COMPONENT, fileSelector } from '../../rewriting/text/selection';
import { jsxFactoriesIn, type Driver, type HostFor, type RuleScope } from '../shared/driver';
import type { Build, LoadArguments, LoadResult } from './api';
import { languageUnder } from './file-loader';
import { commonJsEntryFilter, scriptFilter } from './filters';
import { hostsFromOptions } from './host';
import { LaterPlugins } from './internals';
import { BuildResolver, hostByOptions } from './resolution';
import { contentsOf, failureOf, merged, messageFor } from './results';
import { SecondCopies } from './second-copy';

export const NAME = 'on-demand';

export async function setup(
  build: Build,
  plugin: object,
  driver: Driver,
  options: EsbuildOptions,
  optionWarnings: Diagnostic[],
): Promise<void> {
  const { project } = driver;
  const { initialOptions } = build;
  const { filter = SCRIPT, namespace = 'file' } = options;
  const directory = initialOptions.absWorkingDir ?? process.cwd();
  const isSelected = fileSelector(options, directory);
  // Answers are shared only among builds that have the same function.
  const transforms = project.cached(
    plugin,
    directory,
    () =>
      (file: string): boolean =>
        (file.search(filter) >= 0 || COMPONENT.test(file)) && isSelected(file),
  );
  const waitingWarnings: object[] = [];

  let copies = new SecondCopies();
  let current: BuildResolver | undefined;
  // Made at the first use, since later plugins may change the options while they are set up.
  const resolution = (): BuildResolver =>
    (current ??= new BuildResolver(project, build, hostsFromOptions(initialOptions, directory, transforms), plugins));

  async function split(
    code: string,
    filename: string,
    language: Language,
    hostFor: HostFor = (...question) => resolution().hostFor(...question),
    scope?: RuleScope,
  ): Promise<LoadResult> {
    const { jsxFactory, jsxFragment, tsconfig, tsconfigRaw } = initialOptions;
    const configured = tsconfig
      ? project.tsconfigs.jsxFactoriesOf(resolve(directory, tsconfig))
      : jsxFactoriesIn(tsconfigRaw);
    const script = { code, filename, language, jsxFactories: [jsxFactory, jsxFragment, ...configured] };
    try {
      const transformed = await driver.split(script, hostFor, scope);
      for (const library of transformed.report.libraries)
        if (library.exports.some(({ module }) => module)) copies.split.set(library.libraryName, filename);
      const contents = contentsOf(script, transformed, Boolean(initialOptions.sourcemap));
      const watchFiles = contents === undefined ? [] : driver.newDependencies(transformed.dependencies);
      const warnings = driver.newWarnings(transformed.warnings).map((warning) => messageFor(warning, script));
      return { contents, ...(warnings.length && { warnings }), ...(watchFiles.length && { watchFiles }) };
    } catch (error) {
      return failureOf(error, script);
    }
  }

  async function load({ path, with: attributes }: LoadArguments): Promise<LoadResult | undefined> {
    copies.loaded.add(path);
    const language = !attributes?.type && isSelected(path) && languageUnder('default', path, initialOptions);
    // A path that another plugin made up is that plugin's to load.
    if (!language || !existsSync(path)) return undefined;
    const loaded = await split(readFileSync(path, 'utf8'), path, language);
    if (loaded.contents !== undefined || loaded.errors) return { ...loaded, loader: 'default', pluginName: NAME };
    // Any result would keep the file from a plugin that could not be wrapped, so its warnings wait.
    waitingWarnings.push(...(loaded.warnings ?? []));
    return undefined;
  }

  async function revise(file: LoadArguments, result: LoadResult): Promise<LoadResult> {
    const filename = withoutQuery(file.path);
    const { contents, loader = 'js', resolveDir = dirname(filename) } = result;
    copies.loaded.add(filename);
    const isScript = file.namespace === namespace && filename.search(filter) >= 0 && resolveDir === dirname(filename);
    const language = (isScript || COMPONENT.test(filename)) && languageUnder(loader, filename, initialOptions);
    if (!language || contents === undefined || !isSelected(filename)) return result;
    return merged(result, await split(Buffer.from(contents).toString(), filename, language));
  }

  /** No hook sees standard input, and `build.resolve` does not work yet. Only a name is reason enough to split it. */
  async function splitStdin(): Promise<LoadResult> {
    const { stdin } = initialOptions;
    const language = stdin && languageUnder(stdin.loader ?? 'js', stdin.sourcefile ?? '', initialOptions);
    if (!stdin || !language) return {};
    project.invalidate();
    const filename = resolve(directory, stdin.resolveDir ?? '', basename(stdin.sourcefile ?? '<stdin>'));
    const hosts = hostsFromOptions(initialOptions, directory, transforms);
    const result = await split(
      Buffer.from(stdin.contents).toString(),
      filename,
      language,
      (specifier) => hostByOptions(build, hosts, specifier),
      'named',
    );
    if (result.contents !== undefined) initialOptions.stdin = { ...stdin, contents: result.contents };
    return result;
  }

  const plugins: LaterPlugins = new LaterPlugins(project, plugin, build, revise, (last) => {
    last.onLoad({ filter: scriptFilter(options), namespace }, load);
    if (!SecondCopies.arePossible(initialOptions)) return;
    const entries = commonJsEntryFilter(driver.rules, initialOptions);
    last.onLoad({ filter: entries, namespace: 'file' }, ({ path }) => void copies.loaded.add(path));
  });
  const fromStdin = await splitStdin();
  const splitInStdin = copies.split;

  build.onStart(() => {
    driver.startBuild();
    driver.forgetWarnings();
    copies = new SecondCopies(splitInStdin);
    current = undefined;
    return {
      errors: fromStdin.errors,
      warnings: [...optionWarnings.map((warning) => messageFor(warning)), ...(fromStdin.warnings ?? [])],
    };
  });
  build.onEnd(() => {
    const ofCopies = SecondCopies.arePossible(initialOptions)
      ? copies.warnings(project, resolution().hosts.bundled.resolution.options)
      : [];
    return { warnings: [...waitingWarnings.splice(0), ...ofCopies.map((warning) => messageFor(warning))] };
  });
}
