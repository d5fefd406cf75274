import type * as t from '@babel/types';
import { isTypeOnly } from '../nodes';
import { newFrame, type Context, type Run, type Step } from './run';
import { isFunction, keyOf } from './syntax';
import { Cell, Own, type Call, type Closure } from './values';
import { assign } from './variables';

export function defineFunction(run: Run, node: t.Function, context: Context, result: Cell): Step[] {
  const { self, superClass } = context.frame;
  const frame = { ...newFrame(), superClass, ...(node.type === 'ArrowFunctionExpression' && { self }) };
  const value = new Own({ node, scope: context.scope, frame });
  run.flow.add(result, value);
  const { id } = node as t.FunctionExpression;
  if (!id) return [];
  const scope = node.type === 'FunctionExpression' ? context.scope.enter(node) : context.scope;
  // In `function parse(parse) {}` the name is the parameter's.
  if (node.type === 'FunctionExpression' && scope.find(id.name)?.declarations.length !== 1) return [];
  return [assign(run, id, run.flow.cellOf(value), node, { ...context, scope })];
}

export function defineClass(run: Run, node: t.Class, context: Context, result: Cell): Step[] {
  const { flow, objects } = run;
  const superClass = new Cell();
  const value = new Own({ node, scope: context.scope, frame: { ...newFrame(), superClass } });
  const self = flow.cellOf(value);
  const [prototype] = flow.property(value, 'prototype').values;
  flow.copy(superClass, value.parents);
  objects.read(superClass, 'prototype', (prototype as Own).parents);
  flow.add(result, value);
  const inside = { ...context, frame: { ...newFrame(), self, superClass } };
  const decorated = [node, ...node.body.body.flatMap((one) => [one, ...((one as t.ClassMethod).params ?? [])])];
  const decorators = decorated.flatMap((one) => (one as t.Class).decorators ?? []);
  if (decorators.length) flow.add(objects.handedOver, value);
  return [
    run.step(node.superClass, context, superClass),
    assign(run, node.id, self, node, context),
    ...decorators.map((decorator) => run.step(decorator, context)),
    ...node.body.body.flatMap((member) => {
      if (member.type === 'StaticBlock') return run.step(member, inside);
      if (member.static || isFunction(member))
        return defineMember(run, member, member.static ? value : (prototype as Own), inside);
      return (member as t.ClassProperty).computed ? run.step((member as t.ClassProperty).key, context) : [];
    }),
  ];
}

export function defineMember(run: Run, node: t.Node, object: Own, context: Context): Step[] {
  const { flow, objects } = run;
  const values = new Cell();
  if (node.type === 'SpreadElement')
    return [run.step(node.argument, context, values), () => objects.assign(node, flow.cellOf(object), values)];
  const { key, computed, value } = node as t.ObjectProperty;
  if (!key || isTypeOnly(node)) return [];
  const name = keyOf(key, computed);
  if ((node as t.ObjectMethod).kind === 'get') objects.defineGetter(object, name, values);
  else flow.copy(values, flow.property(object, name));
  return [run.step(computed ? key : null, context), run.step(isFunction(node) ? node : value, context, values)];
}

/** Runs the body at the first call, and gives the cells of the parameters. */
export function enterFunction(run: Run, closure: Closure, { isCertain }: Call): readonly Cell[] {
  if (closure.params) return closure.params;
  const { node, frame } = closure;
  const members = isFunction(node) ? [] : node.body.body;
  const constructor = members.find(
    (one): one is t.ClassMethod => one.type === 'ClassMethod' && one.kind === 'constructor',
  );
  const code = isFunction(node) ? node : constructor;
  const outer = {
    scope: closure.scope,
    frame,
    isCertain: isCertain && !code?.async && !code?.generator,
    isTop: false,
  };
  const context = { ...outer, scope: code ? closure.scope.enter(code) : closure.scope };
  const params = (closure.params = (code?.params ?? []).map(() => new Cell()));
  const steps = (code?.params ?? []).map((param, index) =>
    assign(run, param, param.type === 'RestElement' ? frame.args : (params[index] as Cell), param, context),
  );
  if (!isFunction(node)) {
    const fields = members.filter((one) => one.type.endsWith('Property') && !(one as t.ClassProperty).static);
    for (const field of fields) steps.push(...defineMember(run, field, (closure.instance ??= new Own()), outer));
    const call = { node, name: 'super', args: [], written: [], spread: frame.args, self: frame.self };
    if (!code && frame.superClass) run.calls.call(frame.superClass, { ...call, result: new Cell(), isCertain: false });
  }
  run.flow.next([...steps, run.step(code?.body, context, frame.result)]);
  return params;
}
