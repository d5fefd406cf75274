import type * as t from '@babel/types';
import type { Findings } from './findings';
import { ANY_KEY } from './syntax';
import { Cell, Own, type Flow, type Value } from './values';

/** Reading, writing and handing over what cells hold. */
export class Objects {
  /** Values that outside code has got hold of. */
  readonly handedOver = new Cell();

  constructor(
    private readonly flow: Flow,
    private readonly findings: Findings,
    private readonly callGetter: (getter: Cell, self: Value, result: Cell) => void,
  ) {
    flow.each(this.handedOver, (value) => {
      if (value.kind === 'own') {
        if (value.closure) findings.callbacks.add(value.closure);
        for (const cell of [value.contents, value.parents, ...value.getters.values()]) flow.copy(cell, this.handedOver);
      } else if (value.kind === 'import' && value.source !== undefined) {
        findings.mayChange.add(value.source);
        findings.mayRead(value.source, value.path[0] ?? ANY_KEY);
      }
    });
  }

  read(objects: Cell, key: string, result = new Cell()): Cell {
    this.flow.each(objects, (object) => this.readOne(object, key, result));
    return result;
  }

  readOne(object: Value, key: string, result: Cell): void {
    const { flow, findings } = this;
    if (object.kind !== 'own') {
      const member = flow.memberOf(object, key);
      if (object.kind === 'import' && !object.path.length) findings.use(object.source ?? '', key);
      if (member.kind === 'global') findings.globals.add(member.path.join('.'));
      return flow.add(result, member);
    }
    if (key === ANY_KEY) flow.copy(object.contents, result);
    else for (const one of [key, ANY_KEY]) flow.copy(flow.property(object, one), result);
    const getters = key === ANY_KEY ? [...object.getters.values()] : [object.getters.get(key)];
    for (const getter of getters) if (getter) this.callGetter(getter, object, result);
  }

  /** `node` is the code that writes. Without `values`, it deletes or changes something. */
  write(node: t.Node, objects: Cell, key: string, values?: Cell): void {
    this.flow.each(objects, (object) => {
      if (object.kind === 'own') this.flow.copy(values, this.flow.property(object, key));
      else this.findings.write(node, object);
    });
  }

  defineGetter(object: Own, key: string, getters: Cell): void {
    const cell = object.getters.get(key) ?? new Cell();
    object.getters.set(key, cell);
    this.flow.copy(getters, cell);
  }

  /** `Object.assign(targets, sources)` and `{ ...sources }`. An own object's keys stay apart. */
  assign(node: t.Node, targets: Cell, sources: Cell): void {
    this.write(node, targets, ANY_KEY);
    this.flow.each(sources, (source) => {
      if (source.kind !== 'own')
        return this.write(node, targets, ANY_KEY, this.read(this.flow.cellOf(source), ANY_KEY));
      for (const [key, values] of source.properties) this.write(node, targets, key, values);
    });
  }

  inherit(node: t.Node, objects: Cell, parents: Cell): void {
    this.flow.each(objects, (object) =>
      object.kind === 'own' ? this.flow.copy(parents, object.parents) : this.findings.write(node, object),
    );
  }

  /** A new list, whose items come from these cells. */
  listOf(...items: Cell[]): Own {
    const list = new Own();
    for (const cell of items) this.flow.copy(cell, this.flow.property(list, ANY_KEY));
    return list;
  }
}
