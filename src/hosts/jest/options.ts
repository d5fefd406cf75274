import { configureBundler } from '../../options/bundler-options';
import type { Configuration } from '../../options/rule';
import { invalidOption, isRecord, isText, type Field } from '../../options/schema';
import type { BundlerOptions } from '../../options/types';

/** A transformer's name or path, alone or with its options, as in Jest's `transform`. */
export type TransformerEntry = string | readonly [name: string, options?: object];

export type JestOptions = BundlerOptions & {
  /** The transformer that compiles the files. Default: `"babel-jest"`. */
  transformer?: TransformerEntry;
};

/** The options in an entry of `transform`, which withOnDemand may have written. */
export type EntryOptions = BundlerOptions & {
  /** False in the entry for scripts that no transformer of the user's takes. */
  transformer?: TransformerEntry | false;
  /** Set by withOnDemand: the user's `testRunner`, and the package.json of jest-circus. */
  wrapped?: { testRunner?: string; circus?: string };
};

const isTransformerEntry = (value: unknown): value is TransformerEntry =>
  isText(value) || (Array.isArray(value) && value.length <= 2 && isText(value[0]) && isRecord(value[1] ?? {}));

const TRANSFORMER: Field = {
  takes: 'a name such as "ts-jest", or ["ts-jest", { its options }]',
  accepts: (value) => value === false || isTransformerEntry(value),
};
const WRAPPED: Field = { takes: 'what withOnDemand writes', accepts: isRecord };

/** The other options are validated later, once Jest has told its rootDir. */
export function transformerEntryOf(options: unknown): [name: string, options: object] {
  const entry = (isRecord(options) ? options.transformer : undefined) ?? 'babel-jest';
  if (entry === false && (options as EntryOptions).wrapped) return ['', {}];
  if (!isTransformerEntry(entry)) throw invalidOption('transformer', entry, TRANSFORMER.takes);
  return typeof entry === 'string' ? [entry, {}] : [entry[0], entry[1] ?? {}];
}

/** Jest fills in `<rootDir>` everywhere but in a transformer's options. Globs start at that folder anyway. */
export function withoutRootDirTag<Options>(options: Options): Options {
  if (!isRecord(options)) return options;
  const strip = (glob: unknown): unknown => (isText(glob) ? glob.replace(/^<rootDir>\//, '') : glob);
  const result: Record<string, unknown> = { ...options };
  for (const key of ['include', 'exclude', 'except', 'sideEffects']) {
    const value = options[key];
    if (value !== undefined) result[key] = Array.isArray(value) ? value.map(strip) : strip(value);
  }
  return result as Options;
}

/** Validates the options of the Jest entry point and turns them into rules. */
export function configureJest(options: unknown, rootDir: string): Configuration {
  const schema = { transformer: TRANSFORMER, wrapped: WRAPPED };
  return configureBundler(withoutRootDirTag(options), rootDir, schema, isRecord(options) && 'wrapped' in options);
}
