import * as t from '@babel/types';

const INERT_CALLS = /^(Symbol|Symbol\.for|Object\.freeze|Map|Set|WeakMap|WeakSet)$/;

/** The dotted name of a callee, with `(0, a.b)` read as `a.b`. */
export function dottedName(node: t.Node | undefined): string {
  if (t.isIdentifier(node)) return node.name;
  if (t.isSequenceExpression(node)) return dottedName(node.expressions.slice(-1)[0]);
  return t.isMemberExpression(node) ? `${dottedName(node.object)}.${keyOf(node.property, node.computed) ?? '?'}` : '?';
}

export function keyOf(key: t.Node, computed: boolean | undefined): string | undefined {
  if (t.isStringLiteral(key)) return key.value;
  return t.isIdentifier(key) && !computed ? key.name : undefined;
}

export function namesIn(node: t.Node): Set<string> {
  const names = new Set<string>();
  t.traverseFast(node, (child) => {
    if (t.isIdentifier(child) || t.isJSXIdentifier(child)) names.add(child.name);
  });
  return names;
}

export type Effect = 'none' | 'annotated-pure' | 'unknown';

/** What evaluating a top-level statement or expression can do to the world outside its module. */
export function effectOf(root: t.Node, text: string): Effect {
  let effect: Effect = 'none';
  const visit = (node: t.Node | null | undefined): void => {
    if (!node || effect === 'unknown' || t.isTSType(node) || t.isFlowType(node)) return;
    if (t.isFunction(node) || (t.isProperty(node) && !t.isObjectProperty(node) && !node.static)) {
      if ('decorators' in node && node.decorators?.length) effect = 'unknown';
      return 'key' in node ? visit(node.key) : undefined;
    }
    if (t.isCallExpression(node) || t.isNewExpression(node)) {
      const start = node.start ?? 0;
      if (/[#@]__PURE__\s*\*\/[\s(]*$/.test(text.slice(Math.max(0, start - 32), start))) effect = 'annotated-pure';
      else if (
        !INERT_CALLS.test(dottedName(node.callee)) ||
        node.arguments.some((argument) => t.isIdentifier(argument))
      )
        effect = 'unknown';
      return node.arguments.forEach(visit);
    }
    if (acts(node)) return void (effect = 'unknown');
    for (const key of t.VISITOR_KEYS[node.type] ?? [])
      [(node as unknown as Record<string, t.Node | t.Node[]>)[key]].flat().forEach(visit);
  };
  visit(root);
  return effect;
}

function acts(node: t.Node): boolean {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'UpdateExpression':
    case 'OptionalCallExpression':
    case 'TaggedTemplateExpression':
    case 'ImportExpression':
    case 'AwaitExpression':
    case 'ThrowStatement':
    case 'Decorator':
      return true;
    default:
      return t.isUnaryExpression(node, { operator: 'delete' });
  }
}
