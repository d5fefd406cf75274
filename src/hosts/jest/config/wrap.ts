import { isTurnedOff } from '../../../options/environment';
import type { EntryOptions, JestOptions, TransformerEntry } from '../options';
import { jestPackage } from '../project-config';
import { ENTRY_POINT, matchesScripts, originalPattern, PLAIN_SCRIPT, sparingScripts, TEST_RUNNER } from './entries';
import type { JestConfig } from './types';

const DEFAULT_TRANSFORM = { '\\.[jt]sx?$': 'babel-jest' };
const DEFAULT_IGNORE_PATTERNS = ['/node_modules/', '\\.pnp\\.[^\\/]+$'];

/** The options of an entry that is ours already. */
export function optionsIn(entry: TransformerEntry): EntryOptions | undefined {
  const [name, options] = typeof entry === 'string' ? [entry] : entry;
  const isOurs =
    name === ENTRY_POINT || /(?:^|[\\/])babel-plugin-on-demand[\\/](?:dist[\\/])?jest(?:\.js)?$/.test(name);
  return isOurs ? ((options ?? {}) as EntryOptions) : undefined;
}

/** Wraps one project, with what its preset gives. The preset stays, for its other settings. */
export function wrapProject(config: JestConfig, preset: JestConfig, options: JestOptions, rootDir: string): JestConfig {
  // As Jest merges them: the user's entries come first.
  const merged =
    config.transform || preset.transform
      ? { ...config.transform, ...preset.transform, ...config.transform }
      : DEFAULT_TRANSFORM;
  const entries = Object.entries(merged).map(([pattern, entry]) => ({ pattern, entry, ours: optionsIn(entry) }));
  const earlier = entries.find(({ ours }) => ours)?.ours;
  const given = config.testRunner ?? preset.testRunner;
  const testRunner = given === TEST_RUNNER ? earlier?.wrapped?.testRunner : given;

  const shared = { ...earlier, ...options } as EntryOptions;
  if (isTurnedOff()) delete shared.defer;
  // A worker cannot always find Jest's own packages.
  shared.wrapped = { testRunner, circus: shared.defer ? jestPackage('jest-circus', rootDir) : undefined };
  const transform: Record<string, TransformerEntry> = {};
  for (const { pattern, entry, ours } of entries) {
    const transformer = ours ? (ours.transformer ?? 'babel-jest') : entry;
    if (transformer)
      transform[pattern] = ours || matchesScripts(pattern) ? [ENTRY_POINT, { ...shared, transformer }] : entry;
  }
  transform[PLAIN_SCRIPT] ??= [ENTRY_POINT, { ...shared, transformer: false }];

  const ignored = config.transformIgnorePatterns ?? preset.transformIgnorePatterns ?? DEFAULT_IGNORE_PATTERNS;
  const wrapped = { ...config, transform, transformIgnorePatterns: ignored.map(originalPattern).map(sparingScripts) };
  if (shared.defer) wrapped.testRunner = TEST_RUNNER;
  else if (given === TEST_RUNNER) wrapped.testRunner = testRunner ?? 'jest-circus/runner';
  return wrapped;
}
