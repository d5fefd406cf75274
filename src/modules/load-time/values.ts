// What a variable or an expression may hold. The order of assignments is ignored: it holds all that it is ever given.
import type * as t from '@babel/types';
import type { Scope } from './scope';

/** A value from outside the module. `result` is what a call of an import or a global gave. */
export interface Outside {
  kind: 'import' | 'global' | 'result';
  source?: string;
  /** For an import, the export name, if any. For a global, as in `['Object', 'keys']`. */
  path: readonly string[];
  /** A result that others may hold too, as of `getStore()`. */
  isShared?: boolean;
}

/** One function's variables of the language. All its calls share them. */
export interface Frame {
  self: Cell;
  args: Cell;
  result: Cell;
  /** The class that `super` means. */
  superClass?: Cell;
}

export interface Closure {
  node: t.Function | t.Class;
  scope: Scope;
  frame: Frame;
  /** The values of its parameters, once it has been called. */
  params?: Cell[];
  /** Stands for all that `new` makes of it. */
  instance?: Own;
}

export interface Call {
  node: t.Node;
  /** The callee as it is written, such as `React.memo`. */
  name: string;
  args: readonly Cell[];
  /** The arguments as they are written, where they stand at their positions. */
  written: readonly t.Node[];
  /** Arguments at any position, as with `apply` or a spread. */
  spread?: Cell;
  self?: Cell;
  result: Cell;
  isNew?: boolean;
  isMarkedPure?: boolean;
  isCertain: boolean;
}

/** An object, list, function or class that the module made. */
export class Own {
  readonly kind = 'own';
  readonly properties = new Map<string, Cell>();
  /** The values of all its properties. */
  readonly contents = new Cell();
  readonly getters = new Map<string, Cell>();
  /** What it inherits from. */
  readonly parents = new Cell();

  constructor(readonly closure?: Closure) {}
}

export type Value = Own | Outside;

const EMPTY = new Set<Value>();

export class Cell {
  /** Most cells stay empty, so they share one set until they get a value. */
  values = EMPTY;
  listeners?: ((value: Value) => void)[];
  /** Nothing takes the value, as in a statement that is only a call. */
  isDropped = false;
}

export const GLOBAL_OBJECTS = ['globalThis', 'global', 'window', 'self'];

export class TooComplex extends Error {}

/** Carries values from cell to cell, and runs steps in order, without recursion. */
export class Flow {
  private readonly deliveries: [(value: Value) => void, Value][] = [];
  private readonly steps: (() => void)[] = [];
  private readonly lastSteps: (() => void)[] = [];
  private readonly outsiders = new Map<string, Outside>();

  constructor(private budget: number) {}

  add(cell: Cell, value: Value): void {
    if (cell.values === EMPTY) cell.values = new Set();
    if (cell.values.size === cell.values.add(value).size) return;
    for (const listener of cell.listeners ?? []) this.deliveries.push([listener, value]);
  }

  /** Calls the listener with each value that the cell has or gets. */
  each(cell: Cell, listener: (value: Value) => void): void {
    (cell.listeners ??= []).push(listener);
    for (const value of cell.values) this.deliveries.push([listener, value]);
  }

  copy(from: Cell | undefined, to: Cell): void {
    if (from && from !== to) this.each(from, (value) => this.add(to, value));
  }

  cellOf(value: Value): Cell {
    const cell = new Cell();
    this.add(cell, value);
    return cell;
  }

  /** Runs these before any step that is already waiting. */
  next(steps: readonly (() => void)[]): void {
    for (let index = steps.length; index--;) this.steps.push(steps[index] as () => void);
  }

  /** Runs this once nothing else is left, when an empty cell is likely to stay empty. */
  last(step: () => void): void {
    this.lastSteps.push(step);
  }

  run(): void {
    for (;;) {
      if (this.budget-- < 0) throw new TooComplex();
      const delivery = this.deliveries.pop();
      const step = delivery ? undefined : (this.steps.pop() ?? this.lastSteps.pop());
      if (delivery) delivery[0](delivery[1]);
      else if (step) step();
      else return;
    }
  }

  outside(value: Outside): Outside {
    const key = `${value.kind}\0${value.source}\0${value.isShared}\0${value.path.join('.')}`;
    return this.outsiders.get(key) ?? (this.outsiders.set(key, value), value);
  }

  global(...path: string[]): Outside {
    return this.outside({ kind: 'global', path: GLOBAL_OBJECTS.includes(path[0] ?? '') ? path.slice(1) : path });
  }

  memberOf(value: Outside, key: string): Outside {
    // Paths are cut short, or `a = a.parent` would never end.
    if (value.kind === 'global') return value.path.length < 3 ? this.global(...value.path, key) : value;
    return value.kind === 'import' && !value.path.length ? this.outside({ ...value, path: [key] }) : value;
  }

  property(object: Own, key: string): Cell {
    let cell = object.properties.get(key);
    if (!cell) {
      object.properties.set(key, (cell = new Cell()));
      if (key === 'prototype' && object.closure) this.add(cell, new Own());
      this.copy(cell, object.contents);
    }
    return cell;
  }
}
