import type * as t from '@babel/types';
import { textOf } from '../nodes';
import { exportCallOf } from './export-helpers';
import { callHelper } from './helpers';
import { DEFINES_A_VALUE, helperNamed } from './known-calls';
import type { Context, Run, Step } from './run';
import { ANY_KEY, dottedName, isMember, keyOf, unwrapped } from './syntax';
import { Cell, type Call } from './values';
import { partsOf, readVariable } from './variables';

type CallNode = t.CallExpression | t.OptionalCallExpression | t.NewExpression | t.TaggedTemplateExpression;

export function callSteps(run: Run, node: CallNode, context: Context, out: Cell): Step[] | void {
  const { findings, calls, text } = run;
  const isTag = node.type === 'TaggedTemplateExpression';
  const callee = unwrapped(isTag ? node.tag : node.callee);
  const written = isTag ? [node.quasi, ...node.quasi.expressions] : node.arguments;
  const name = dottedName(callee);
  // `require('inherits')(A, B)`
  const helper = helperNamed(
    name === 'require' && callee.type === 'CallExpression' ? (textOf(callee.arguments[0]) ?? '') : name,
  );
  if (callee.type === 'Import') findings.effect(node, 'other');
  const exported = run.provided.size && node.type === 'CallExpression' ? exportCallOf(node, text) : undefined;
  if (exported?.kind === 'star') return exportAll(run, exported.module, context);

  const start = node.start ?? 0;
  const isMarkedPure = /[#@]__PURE__\s*\*\/[\s(]*$/.test(text.slice(Math.max(0, start - 32), start));
  const definesValue = DEFINES_A_VALUE.test(name) && written.every((one) => one.type !== 'Identifier');
  const isBoilerplate = exported || helper === 'interop' || /^(?:require|__toCommonJS)$/.test(name);
  findings.runsCode ||= context.isTop && !isMarkedPure && !definesValue && !isBoilerplate;

  const cells = written.map(() => new Cell());
  const firstSpread = written.findIndex((one) => one.type === 'SpreadElement');
  const spread = firstSpread < 0 ? undefined : new Cell();
  if (spread) cells.fill(spread, firstSpread);
  const isSuper = callee.type === 'Super';
  const call: Call = {
    ...{ node, name, written, spread, isMarkedPure, isCertain: context.isCertain },
    args: spread ? cells.slice(0, firstSpread) : cells,
    isNew: node.type === 'NewExpression',
    self: isSuper ? context.frame.self : undefined,
    result: isSuper ? new Cell() : out,
  };
  const args = written.map((one, index): Step => {
    const cell = cells[index] as Cell;
    // Wrapping a module reads none of its exports yet.
    if (helper === 'interop' && one.type === 'Identifier') return () => readVariable(run, one, context, cell, false);
    return run.step(one, context, cell);
  });
  if (helper)
    return [
      run.step(callee.type === 'CallExpression' ? callee : null, context),
      ...args,
      () => callHelper(run, helper, call),
    ];
  const callees = new Cell();
  if (!isMember(callee) || call.isNew)
    return [run.step(callee, context, callees), ...args, () => calls.call(callees, call)];
  const key = keyOf(callee.property, callee.computed);
  return [...partsOf(run, callee, context, callees), ...args, () => calls.callMethod(callees, key, call)];
}

/** A compiled `export *` copies the names that exist at that moment. */
function exportAll(run: Run, module: t.Node, context: Context): Step[] {
  const modules = new Cell();
  run.flow.each(modules, (value) => value.kind === 'import' && run.findings.mayRead(value.source ?? '', ANY_KEY));
  if (module.type === 'Identifier') return [() => readVariable(run, module, context, modules, false)];
  return [run.step(module, context, modules)];
}
