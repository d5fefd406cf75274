import { textOf } from '../nodes';
import type { Findings } from './findings';
import * as known from './known-calls';
import type { Objects } from './objects';
import { ANY_KEY } from './syntax';
import { Cell, Own, type Call, type Closure, type Flow, type Outside, type Value } from './values';

/** Follows calls: into the module's own functions, and through the language's own. */
export class Calls {
  constructor(
    private readonly flow: Flow,
    private readonly findings: Findings,
    private readonly objects: Objects,
    /** Runs a function's body, and gives the cells of its parameters. */
    private readonly enter: (closure: Closure, call: Call) => readonly Cell[],
  ) {}

  call(callees: Cell, call: Call): void {
    this.flow.each(callees, (callee) => {
      if (callee.kind === 'own') this.callOwn(callee, call);
      else if (callee.kind === 'global') this.callGlobal(callee, call);
      else this.callOutside(callee, call);
    });
  }

  callMethod(receivers: Cell, key: string, call: Call): void {
    const { flow, objects } = this;
    const [first, ...rest] = call.args;
    if (key === 'bind' && !call.result.isDropped) return flow.copy(receivers, call.result);
    if (key === 'call')
      return this.call(receivers, { ...call, self: first, args: rest, written: call.written.slice(1) });
    if (key === 'apply')
      return this.call(receivers, { ...call, self: first, args: [], written: [], spread: this.itemsOf(rest[0]) });

    const [methods, holders, lists] = [new Cell(), new Cell(), new Cell()];
    flow.copy(receivers, holders);
    this.call(methods, { ...call, self: receivers });
    flow.each(holders, (holder) => {
      // An imported list has the language's methods.
      if (holder.kind !== 'own' && known.ITERATING_METHOD.test(key) && !/^(?:replace|sort)/.test(key) && first)
        return flow.last(() =>
          this.holdsFunction(first) ? flow.add(lists, holder) : objects.readOne(holder, key, methods),
        );
      // The items of a list are not its methods.
      if (holder.kind !== 'own' || !known.isListMethod(key) || holder.properties.has(key))
        objects.readOne(holder, key, methods);
      if (holder.kind !== 'own') return;
      flow.last(() => {
        if (holder.properties.get(key)?.values.size) return;
        flow.copy(holder.parents, holders);
        flow.add(lists, holder);
      });
    });
    flow.last(() =>
      flow.last(() => (lists.values.size || !methods.values.size) && this.callBuiltInMethod(lists, key, call)),
    );
  }

  private callOwn(callee: Own, call: Call): void {
    const { flow, objects } = this;
    const { closure } = callee;
    if (!closure) return;
    const { frame, node } = closure;
    const params = this.enter(closure, call);
    params.forEach((param, index) => flow.copy(call.args[index] ?? call.spread, param));
    for (const cell of [...call.args, call.spread]) flow.copy(cell, frame.args);
    flow.copy(frame.result, call.result);
    if (!call.isNew) this.findings.returns.push([frame.result, call.result]);
    if (node.type === 'ArrowFunctionExpression') return;
    if (call.self || !call.isNew)
      return call.self ? flow.copy(call.self, frame.self) : flow.add(frame.self, flow.global());
    const instance = (closure.instance ??= new Own());
    objects.readOne(callee, 'prototype', instance.parents);
    for (const cell of [frame.self, call.result]) flow.add(cell, instance);
  }

  private callGlobal(callee: Outside, call: Call): void {
    const { flow, findings, objects } = this;
    const { node, args, written, result } = call;
    const [first = call.spread ?? new Cell(), second = new Cell(), third = new Cell()] = args;
    const name = callee.path.join('.');
    const method = callee.path[callee.path.length - 1] ?? '';
    if (name === 'require') {
      const source = textOf(written[0]);
      if (source === undefined) return findings.effect(node, 'other');
      findings.load(source, call.isCertain);
      if (result.isDropped) findings.bareImports.add(source);
      return flow.add(result, flow.outside({ kind: 'import', source, path: [] }));
    }
    // `Function('return this')()`
    if (!name || name === 'Function') return flow.add(result, flow.global());
    if (name === 'Date' && !args.length) findings.globals.add('Date.now');
    if (known.ALWAYS_ACTS.test(name)) findings.effect(node, 'calls-global');
    if (!known.isOfTheLanguage(callee.path)) return this.callOutside(callee, call);
    if (callee.path[1] === 'prototype') return this.callBuiltInMethod(call.self ?? new Cell(), method, call);

    if (known.CHANGES_FIRST_ARGUMENT.test(name)) {
      flow.copy(first, result);
      if (method === 'setPrototypeOf') return objects.inherit(node, first, second);
      if (method === 'assign')
        for (const cell of [...args.slice(1), call.spread]) if (cell) objects.assign(node, first, cell);
      const key = textOf(written[1]) ?? ANY_KEY;
      const descriptors = method === 'defineProperties' ? this.itemsOf(second) : third;
      objects.write(node, first, key, method === 'set' ? third : objects.read(descriptors, 'value'));
      const getters = objects.read(descriptors, 'get');
      return flow.each(first, (object) => object.kind === 'own' && objects.defineGetter(object, key, getters));
    }
    if (name === 'Reflect.apply' || name === 'Reflect.construct') {
      const isNew = method === 'construct';
      const [self, list] = isNew ? [undefined, second] : [second, third];
      return this.call(first, { ...call, isNew, self, args: [], written: [], spread: this.itemsOf(list) });
    }
    if (known.GIVES_PRIMITIVES.test(name)) return flow.add(result, new Own());
    if (name === 'Object') flow.copy(first, result);
    if (name === 'Object.create') {
      const object = new Own();
      flow.copy(first, object.parents);
      return flow.add(result, object);
    }
    // `new Promise(start)` and `Array.from(items, convert)` call their function at once.
    const callback = name === 'Promise' ? first : /\.(?:from|groupBy)$/.test(name) ? second : undefined;
    this.giveList(call, method, this.itemsOf(first), callback);
  }

  private callBuiltInMethod(receivers: Cell, key: string, call: Call): void {
    const { objects } = this;
    if (known.ADDING_METHOD.test(key)) for (const cell of call.args) objects.write(call.node, receivers, ANY_KEY, cell);
    if (known.CHANGING_METHOD.test(key)) objects.write(call.node, receivers, ANY_KEY, call.spread);
    if (/^(?:then|catch|finally)$/.test(key)) return this.callOutside(this.flow.global('Promise'), call);
    const iterates = known.ITERATING_METHOD.test(key);
    // A method that was not found may be anyone's.
    if (!known.isListMethod(key)) for (const cell of call.args) this.flow.copy(cell, objects.handedOver);
    this.giveList(
      call,
      key,
      this.itemsOf(receivers),
      iterates ? call.args[key.startsWith('replace') ? 1 : 0] : undefined,
    );
  }

  /** What the language's lists give. The result of `entries` holds itself too, so that pairs need no model. */
  private giveList(call: Call, method: string, items: Cell, callback: Cell | undefined): void {
    const { flow, objects } = this;
    const returned = new Cell();
    returned.isDropped = method === 'forEach' || (call.result.isDropped && method !== 'sort');
    if (method.startsWith('reduce')) flow.copy(call.args[1] ?? items, returned);
    const args = method.startsWith('reduce') ? [returned, items] : [items];
    if (callback)
      this.call(callback, { node: call.node, name: call.name, args, written: [], result: returned, isCertain: false });
    if (call.result.isDropped) return;
    const added = method === 'concat' ? call.args.flatMap((cell) => [cell, this.itemsOf(cell)]) : [];
    const held = /^(?:map|flatMap|reduce\w*)$/.test(method) ? [returned] : [items, returned, ...added];
    if (known.ITEM_METHOD.test(method)) return held.forEach((cell) => flow.copy(cell, call.result));
    const list = objects.listOf(...held);
    if (/^(?:entries|flat|flatMap|Map|fromEntries)$/.test(method)) {
      const contents = flow.property(list, ANY_KEY);
      if (method === 'entries') flow.add(contents, list);
      else for (const cell of held) objects.read(cell, ANY_KEY, contents);
    }
    flow.add(call.result, list);
  }

  private callOutside(callee: Outside, call: Call): void {
    const { flow, findings } = this;
    const { node, name, result } = call;
    const { source } = callee;
    if (callee.kind === 'import') findings.call(source ?? '', callee.path[0] ?? ANY_KEY);
    if (callee.kind === 'import') flow.add(this.objects.handedOver, callee);
    if (!call.isMarkedPure) findings.outsideCalls.push({ node, name, callee, result });
    for (const cell of [...call.args, call.spread, call.self]) {
      if (cell) this.handOver(cell, known.KEEPS_ITS_ARGUMENT.test(name));
    }
    const isShared =
      !call.isNew && (source === undefined ? !/\.(?:create\w*|fn)$/.test(name) : known.GIVES_SHARED.test(name));
    flow.add(result, flow.outside({ kind: 'result', source, path: [], isShared }));
  }

  private handOver(cell: Cell, keepsFunctions = false): void {
    this.flow.each(cell, (value: Value) => {
      if (!keepsFunctions || value.kind !== 'own' || !value.closure) this.flow.add(this.objects.handedOver, value);
    });
  }

  private holdsFunction(cell: Cell): boolean {
    return [...cell.values].some((value) => value.kind === 'own' && value.closure);
  }

  private itemsOf(lists: Cell | undefined): Cell {
    return lists ? this.objects.read(lists, ANY_KEY) : new Cell();
  }
}
