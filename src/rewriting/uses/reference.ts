import type * as t from '@babel/types';
import type { AstPath } from './ast-path';

/** A path with the numbers that the walk gave it. Both count up in one sequence. */
export interface NumberedPath extends AstPath {
  parent: NumberedPath | undefined;
  enterIndex: number;
  /** Set only for a JSX element or fragment. */
  exitIndex: number;
}

export interface Reference {
  astPath: NumberedPath;
  isType: boolean;
}

export interface References {
  byName: Map<string, Reference[]>;
  /** The names that some scope declares again. */
  redeclared?: ReadonlySet<string>;
  hasJsx: boolean;
  /** A direct `eval`, which can read any name. */
  evalCall: t.Node | undefined;
}

/** Each name to look for, with the identifier that declares it. A global has none. */
export type Locals = ReadonlyMap<string, t.Node | undefined>;
