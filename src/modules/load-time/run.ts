import type * as t from '@babel/types';
import type { Calls } from './calls';
import type { Findings } from './findings';
import type { Objects } from './objects';
import type { Binding, Scope } from './scope';
import { Cell, type Flow, type Frame } from './values';

export interface Context {
  scope: Scope;
  frame: Frame;
  /** The code runs whenever the module loads. */
  isCertain: boolean;
  /** It is not in a function. */
  isTop: boolean;
}

export type Step = () => void;

/** One pass over a module, as the readers of each kind of syntax see it. */
export interface Run {
  readonly text: string;
  readonly flow: Flow;
  readonly findings: Findings;
  readonly objects: Objects;
  readonly calls: Calls;
  /** `module` and `exports`, in CommonJS. */
  readonly provided: Map<string, Cell>;
  variable(binding: Binding): Cell;
  /** Evaluates a node, and puts its values into `result`. */
  step(node: t.Node | null | undefined, context: Context, result?: Cell): Step;
}

export const newFrame = (): Frame => ({ self: new Cell(), args: new Cell(), result: new Cell() });

/** For code in a branch, a loop or a `try`. */
export const maybe = (context: Context): Context => (context.isCertain ? { ...context, isCertain: false } : context);
