import type * as t from '@babel/types';
import { isTypeScript } from '../../resolve/extensions';
import { isSplittable, localsOf } from '../../rewriting/uses/declarations';
import type { Load } from '../../rewriting/uses/destructured-calls';
import { findPaths } from '../../rewriting/uses/find-paths';
import { outcomesOf } from '../../rewriting/uses/loads';
import { separateCalls } from '../../rewriting/uses/plan-calls';
import { planUses } from '../../rewriting/uses/planner';
import { jsxFactoryNames } from '../../rewriting/uses/reference-facts';
import { findReferences } from '../../rewriting/uses/references';
import type { Types } from './file';
import { replaceAt } from './rewrite';
import { bindingsFor, type FileState } from './splitter';

/** The bundlers insert the same code as text, so it is written once and parsed here. */
function parseLike(call: t.Node, code: string, types: Types): t.Node {
  const { parseExpression } = require('@babel/parser') as typeof import('@babel/parser');
  // Babel 7 has two node types for import(). Other plugins expect the one that the file was parsed with.
  const expression = parseExpression(code, { createImportExpressions: call.type === 'ImportExpression' });
  types.removePropertiesDeep(expression);
  return expression;
}

/**
 * Splits destructured `require()` and `import()` calls, and reports the loads that stay. It runs ahead of the
 * first statement, since other plugins compile both patterns and `import()` away as they meet them.
 */
export function splitCalls(
  loads: readonly Load[],
  { file, types, shapes, deciders, reporter, keptBarrels }: FileState,
): void {
  const { calls, others } = separateCalls(loads, deciders);
  for (const { specifier } of others) keptBarrels.add(specifier);
  reporter.note(outcomesOf(others, deciders));
  if (!calls.length) return;

  // The declarations are split later. They are planned here only to learn whether they keep an entry.
  const program = file.path.node;
  const specifiers = new Set(calls.map(({ decider }) => decider.rule.libraryName));
  const bindings = program.body.flatMap((node) =>
    isSplittable(node) && specifiers.has(node.source.value) ? bindingsFor(node, deciders) : [],
  );
  const plan = planUses(bindings, {
    references: bindings.length
      ? findReferences(program, localsOf(bindings), shapes)
      : { byName: new Map(), hasJsx: false, evalCall: undefined },
    calls,
    jsxFactories: jsxFactoryNames(file.ast.comments),
    keptBarrels,
    keepsNames: false,
    typesStay: false,
    isTypeScript: isTypeScript(file.opts.filename ?? ''),
  });
  const callNodes = new Set(calls.map(({ node }) => node));
  reporter.note(plan.outcomes.filter(({ node }) => callNodes.has(node)));
  for (const specifier of plan.keptBarrels) keptBarrels.add(specifier);
  if (!plan.calls.size) return;

  // They are looked up again, since a plugin such as istanbul has moved them by now.
  for (const astPath of findPaths(program, types.VISITOR_KEYS, (node) => plan.calls.has(node)))
    replaceAt(astPath, parseLike(astPath.node, plan.calls.get(astPath.node) ?? '', types), types);
}
