import type * as t from '@babel/types';
import type { Effect, EffectKind, Excerpt, KeptCall } from './types';
import { isAssertion } from './syntax';
import type { Cell, Closure, Outside } from './values';

const EFFECTS_OF_A_KIND = 3;

/** A call of something from outside. It is an effect if it turns out that nothing takes its result. */
export interface OutsideCall {
  node: t.Node;
  name: string;
  callee: Outside;
  result: Cell;
}

const addTo = (map: Map<string, Set<string>>, source: string, name: string): void =>
  void map.set(source, (map.get(source) ?? new Set<string>()).add(name));

/** What is seen while a module's code is followed. */
export class Findings {
  /** For each source, whether it surely loads. */
  readonly loaded = new Map<string, boolean>();
  readonly bareImports = new Set<string>();
  readonly read = new Map<string, Set<string>>();
  readonly used = new Map<string, Set<string>>();
  readonly called = new Map<string, Set<string>>();
  readonly globals = new Set<string>();
  readonly mayChange = new Set<string>();
  /** Functions that were handed to outside code, which may call them at once. */
  readonly callbacks = new Set<Closure>();
  readonly outsideCalls: OutsideCall[] = [];
  /** The result of each own function that is called, and the cell that the call gives it to. */
  readonly returns: [from: Cell, to: Cell][] = [];
  runsCode = false;
  replacesExports = false;
  hasDecorators = false;
  private readonly effects: [t.Node, EffectKind, string | undefined][] = [];

  constructor(private readonly text: string) {}

  load(source: string, isCertain: boolean): void {
    this.loaded.set(source, isCertain || Boolean(this.loaded.get(source)));
  }

  mayRead(source: string, name: string): void {
    addTo(this.read, source, name);
  }

  use(source: string, name: string): void {
    this.mayRead(source, name);
    addTo(this.used, source, name);
  }

  call(source: string, name: string): void {
    addTo(this.called, source, name);
  }

  effect(node: t.Node, kind: EffectKind, source?: string): void {
    this.effects.push([node, kind, source]);
  }

  write(node: t.Node, { kind, source, isShared }: Outside): void {
    if (kind === 'result' && !isShared) return;
    if (source !== undefined) this.mayChange.add(source);
    this.effect(node, source === undefined ? 'writes-global' : 'writes-import', source);
  }

  /** Sorts the calls into those whose results are dropped and the others. */
  conclude(): { effects: Effect[]; keptCalls: KeptCall[] } {
    // `function start() { return listen(); } start();` drops the result of `listen`.
    for (let isGrowing = true; isGrowing;) {
      isGrowing = false;
      for (const [from, to] of this.returns) if (to.isDropped && !from.isDropped) isGrowing = from.isDropped = true;
    }
    const kept = new Map<string, KeptCall>();
    for (const { node, name, callee, result } of this.outsideCalls) {
      const { source } = callee;
      const kind = source === undefined ? 'calls-global' : isAssertion(node) ? 'asserts' : 'calls-import';
      if (result.isDropped) this.effect(node, kind, source);
      else if (!kept.has(name)) kept.set(name, { ...this.excerptOf(node), callee: name, ...(source && { source }) });
    }
    const seen = new Map<string, Set<t.Node>>();
    const effects: Effect[] = [];
    for (const [node, kind, source] of this.effects.sort(([a], [b]) => (a.start ?? 0) - (b.start ?? 0))) {
      const nodes = seen.get(kind + source) ?? new Set();
      if (nodes.size === EFFECTS_OF_A_KIND || nodes.has(node)) continue;
      seen.set(kind + source, nodes.add(node));
      const excerpt = this.excerptOf(node);
      if (kind === 'too-complex') excerpt.text = 'too much code to follow';
      effects.push({ ...excerpt, kind, ...(source && { source }) });
    }
    return { effects, keptCalls: [...kept.values()].sort((a, b) => a.start - b.start) };
  }

  private excerptOf(node: t.Node): Excerpt {
    const [start, end] = [node.start ?? 0, node.end ?? 0];
    const { line = 1, column = 0 } = node.loc?.start ?? {};
    const [text = ''] = this.text.slice(start, Math.min(end, start + 80)).split(/\r?\n/);
    return { start, end, line, column: column + 1, text };
  }
}
