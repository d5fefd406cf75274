import type { Request, Split } from '../../../deciding/split';
import type { Settings } from './settings';

/** The transformer's side of the run-time calls, for one Jest project and one set of options. */
export interface SplitSource {
  settings: Settings;
  /** `resolve` asks Jest which file the specifier means in the running test. */
  splitFor(filename: string, request: Request, hasDom: boolean, resolve: () => string | undefined): Split | undefined;
}

/** By the id that the transformer writes into compiled files. Jest asks it for a file's key before the file runs. */
export class SplitSources {
  readonly byId = new Map<string, SplitSource>();
}
