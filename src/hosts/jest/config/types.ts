import type { TransformerEntry } from '../options';

/** The parts of a Jest configuration, as the user writes it, that withOnDemand reads or sets. */
export interface JestConfig {
  rootDir?: string;
  preset?: string | null;
  projects?: readonly (string | JestConfig)[];
  testRunner?: string;
  transform?: Readonly<Record<string, TransformerEntry>>;
  transformIgnorePatterns?: readonly string[];
}
