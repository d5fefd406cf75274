import type * as t from '@babel/types';
import { maybe, type Context, type Run, type Step } from './run';
import { ANY_KEY, dottedName, isExports, isMember, keyOf, unwrapped } from './syntax';
import { Cell } from './values';

/** `isWhole`: it is not only the `a` of `a.b`. */
export function readVariable(
  run: Run,
  { name }: { name: string },
  { scope, frame }: Context,
  result: Cell,
  isWhole: boolean,
): void {
  const { flow, findings } = run;
  const binding = scope.find(name);
  if (binding) {
    const isNamedImport = /^Import(?:Default)?Specifier$/.test(binding.declarations[0]?.type ?? '');
    return flow.each(run.variable(binding), (value) => {
      if (value.kind === 'import' && (isNamedImport || (isWhole && !value.path.length)))
        findings.use(value.source ?? '', value.path[0] ?? ANY_KEY);
      flow.add(result, value);
    });
  }
  if (name === 'arguments') return flow.add(result, run.objects.listOf(frame.args));
  if (run.provided.has(name)) return flow.copy(run.provided.get(name), result);
  if (/^(?:undefined|NaN|Infinity|__dirname|__filename)$/.test(name)) return;
  const value = flow.global(name);
  if (value.path.length) findings.globals.add(name);
  flow.add(result, value);
}

export function partsOf(
  run: Run,
  node: t.MemberExpression | t.OptionalMemberExpression,
  context: Context,
  objects: Cell,
): Step[] {
  const object = unwrapped(node.object);
  const first: Step =
    object.type === 'Identifier'
      ? () => readVariable(run, object, context, objects, false)
      : run.step(object, context, objects);
  return node.computed ? [first, run.step(node.property, context)] : [first];
}

export function assignment(run: Run, node: t.AssignmentExpression, context: Context, result: Cell): Step[] {
  const { findings, flow } = run;
  const values = new Cell();
  const target = unwrapped(node.left);
  const isExport = run.provided.size > 0 && (isExports(target) || (isMember(target) && isExports(target.object)));
  findings.replacesExports ||= isExport && dottedName(target) === 'module.exports';
  // In a function, it is the call that counts, and a compiler's helpers assign to their own variables.
  findings.runsCode ||= context.isTop && !isExport;
  flow.copy(values, result);
  const steps = [run.step(node.right, node.operator === '=' ? context : maybe(context), values)];
  if (node.operator !== '=') steps.unshift(run.step(target, context, result.isDropped ? undefined : result));
  return [...steps, assign(run, target, values, node, context)];
}

/** `writer` is the code to show if this is an effect. */
export function assign(
  run: Run,
  pattern: t.Node | null | undefined,
  values: Cell,
  writer: t.Node,
  context: Context,
): Step {
  const { flow, objects } = run;
  const into = (part: t.Node | null, cell: Cell): Step => assign(run, part, cell, writer, context);
  return () => {
    const node = pattern && unwrapped(pattern);
    if (!node) return;
    if (isMember(node)) {
      const targets = new Cell();
      objects.write(writer, targets, keyOf(node.property, node.computed), values);
      return flow.next(partsOf(run, node, context, targets));
    }
    switch (node.type) {
      case 'Identifier': {
        const binding = context.scope.find(node.name);
        const cell = binding ? run.variable(binding) : run.provided.get(node.name);
        return cell ? flow.copy(values, cell) : run.findings.write(writer, flow.global());
      }
      case 'AssignmentPattern': {
        const either = new Cell();
        flow.copy(values, either);
        return flow.next([run.step(node.right, maybe(context), either), into(node.left, either)]);
      }
      case 'ArrayPattern':
        return flow.next(node.elements.map((element) => into(element, objects.read(values, ANY_KEY))));
      case 'ObjectPattern':
        return flow.next(
          node.properties.flatMap((one) =>
            one.type === 'RestElement'
              ? into(one, objects.read(values, ANY_KEY))
              : [
                  run.step(one.computed ? one.key : null, context),
                  into(one.value, objects.read(values, keyOf(one.key, one.computed))),
                ],
          ),
        );
      case 'RestElement':
        return flow.next([into(node.argument, flow.cellOf(objects.listOf(values)))]);
      case 'TSParameterProperty':
        objects.write(writer, context.frame.self, ANY_KEY, values);
        return flow.next([into(node.parameter, values)]);
    }
  };
}
