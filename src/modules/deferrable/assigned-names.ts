import type * as t from '@babel/types';
import { exportCallOf } from '../load-time/export-helpers';
import type { Scope } from '../load-time/scope';
import { ANY_KEY, dottedName, keyOf } from '../load-time/syntax';
import { textOf } from '../nodes';
import type { Scanned } from '../scan';

const isTrue = (descriptor: t.Node | undefined, key: string): boolean =>
  descriptor?.type === 'ObjectExpression' &&
  descriptor.properties.some(
    (one) =>
      one.type === 'ObjectProperty' &&
      keyOf(one.key, one.computed) === key &&
      one.value.type === 'BooleanLiteral' &&
      one.value.value,
  );

/** In `exports.b = exports.a = 1`, a is set first. */
function namesSetBy(node: t.Node): string[] {
  const names: string[] = [];
  for (; node.type === 'AssignmentExpression' && node.operator === '='; node = node.right)
    if (node.left.type === 'MemberExpression' && dottedName(node.left.object) === 'exports')
      names.unshift(keyOf(node.left.property, node.left.computed));
  if (node.type !== 'CallExpression' || dottedName(node.callee) !== 'Object.defineProperty') return names;
  const [object, key, descriptor] = node.arguments;
  const isListed = object && dottedName(object) === 'exports' && isTrue(descriptor, 'enumerable');
  return isListed ? [textOf(key) ?? ANY_KEY, ...names] : names;
}

/**
 * Whether a module without `__esModule` surely gets just these keys, in this order and ahead of its `export *`. It may
 * be written by hand, with `if (isNew) exports.a = …`, `this.a = …` or an early `return`.
 */
export function assignsJust(
  names: readonly string[],
  program: t.Program,
  scope: Scope,
  { text, masked, topLevel }: Scanned,
): boolean {
  if (/\b(?:this|delete)\b/.test(masked) || /\barguments\b/.test(topLevel) || scope.find('exports')) return false;
  const assigned = new Set<string>();
  let hasStar = false;
  for (const statement of program.body) {
    if (statement.type === 'ExpressionStatement') {
      const { expression } = statement;
      hasStar ||= expression.type === 'CallExpression' && exportCallOf(expression, text)?.kind === 'star';
      for (const name of hasStar ? [] : namesSetBy(expression)) assigned.add(name);
    } else if (
      statement.type.endsWith('Statement') &&
      /\breturn\b/.test(masked.slice(statement.start ?? 0, statement.end ?? 0))
    )
      return false;
  }
  return assigned.size === names.length && [...assigned].every((name, index) => name === names[index]);
}
