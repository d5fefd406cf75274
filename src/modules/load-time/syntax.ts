import type * as t from '@babel/types';
import { BOOLEAN_BINARY_OPERATORS, VISITOR_KEYS } from '@babel/types';
import { isTypeOnly, textOf, TRANSPARENT_WRAPPER } from '../nodes';

const TYPE_KEYS = /^(?:typeAnnotation|returnType|(?:super)?[tT]ype(?:Parameters|Arguments)|implements|label|meta)$/;
const NAME_KEYS = /^(?:key|property|exported|imported)$/;
const TYPE_DECLARATION =
  /^(?:TS(?:Interface|TypeAlias)Declaration|TSDeclare\w+|TSIndexSignature|(?:Opaque)?Type(?:Alias)?|InterfaceDeclaration|Declare\w+)$/;

/** For each type of node, the keys that hold code, and those of them that hold code when the node is not computed. */
const CODE_KEYS = new Map(
  Object.entries(VISITOR_KEYS).map(([type, all]) => {
    const computed = TYPE_DECLARATION.test(type) ? [] : all.filter((key) => !TYPE_KEYS.test(key));
    const plain = computed.filter((key) => !NAME_KEYS.test(key));
    return [type, { computed, plain, mayBeType: !/(?:Expression|Statement|Literal)$|^ObjectProperty$/.test(type) }];
  }),
);

/** Adds the children that are code to a list. Types, labels and the `b` of `a.b` are left out. */
export function addChildren(node: t.Node, children: t.Node[]): t.Node[] {
  const keys = CODE_KEYS.get(node.type);
  if (!keys || (keys.mayBeType && isTypeOnly(node))) return children;
  const { computed, plain } = keys;
  for (const key of computed.length > plain.length && (node as t.MemberExpression).computed ? computed : plain) {
    const child = (node as unknown as Record<string, t.Node | (t.Node | null)[] | null>)[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item) children.push(item);
    } else if (child) children.push(child);
  }
  return children;
}

export const childrenOf = (node: t.Node): t.Node[] => addChildren(node, []);

export const FUNCTION_TYPES: ReadonlySet<string> = new Set([
  ...['ArrowFunctionExpression', 'FunctionExpression', 'FunctionDeclaration'],
  ...['ObjectMethod', 'ClassMethod', 'ClassPrivateMethod'],
]);

export const isFunction = (node: t.Node): node is t.Function => FUNCTION_TYPES.has(node.type);

export const isMember = (node: t.Node): node is t.MemberExpression | t.OptionalMemberExpression =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

/** Looks through `(window as any)` and `(0, a.b)`. */
export function unwrapped(node: t.Node): t.Node {
  for (let current = node; ;) {
    const pair = current.type === 'SequenceExpression' && current.expressions.length === 2 && current.expressions;
    if (pair && pair[0]?.type === 'NumericLiteral') current = pair[1] as t.Node;
    else if (TRANSPARENT_WRAPPER.test(current.type)) current = (current as t.TSAsExpression).expression;
    else return current;
  }
}

/** Stands for a key that is computed, and for the items of a list. */
export const ANY_KEY = '*';

export function keyOf(key: t.Node, computed: boolean | undefined): string {
  if (key.type === 'StringLiteral') return key.value;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' && !computed ? key.name : ANY_KEY;
}

/** `(0, a.b)(c).d` gives `a.b.d`. Only the last few parts are kept. */
export function dottedName(node: t.Node): string {
  const parts: string[] = [];
  for (let current = unwrapped(node); parts.length < 6;) {
    if (isMember(current)) parts.unshift(keyOf(current.property, current.computed));
    else if (current.type !== 'CallExpression') return [keyOf(current, false), ...parts].join('.');
    current = unwrapped(isMember(current) ? current.object : current.callee);
  }
  return [ANY_KEY, ...parts].join('.');
}

/** esbuild collects the exports in `index_exports`. */
export const isExports = (node: t.Node | undefined): boolean =>
  node !== undefined && /^(?:module\.exports|exports|\w+_exports)$/.test(dottedName(node));

/** A call of a function, not of a method, with a comparison and then messages, as `invariant` and `warning` take them. */
export function isAssertion(node: t.Node): boolean {
  if (node.type !== 'CallExpression' || node.callee.type === 'MemberExpression') return false;
  const [condition, ...messages] = node.arguments;
  const isComparison = condition?.type === 'BinaryExpression' && BOOLEAN_BINARY_OPERATORS.includes(condition.operator);
  return isComparison && messages.length > 0 && messages.every((message) => textOf(message) !== undefined);
}
