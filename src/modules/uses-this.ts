import * as t from '@babel/types';
import { dottedName } from './load-time/syntax';
import { parseModule } from './parse';

/** `function Shape() { this.size = 1 }` and `Shape.prototype.area = function () {…}` get their `this` from `new`. */
function belongsToConstructor(fn: t.Node, ancestors: readonly t.Node[]): boolean {
  const { id } = (
    t.isFunctionDeclaration(fn) || (fn as t.FunctionExpression).id ? fn : (ancestors[ancestors.length - 1] ?? {})
  ) as { id?: t.Node };
  const isOnPrototype = (node: t.Node): boolean =>
    t.isAssignmentExpression(node) && /\bprototype\b/.test(dottedName(node.left));
  return (t.isIdentifier(id) && /^[A-Z]/.test(id.name)) || ancestors.some(isOnPrototype);
}

/**
 * Whether a function that the module exports may look at its `this`, which in `api.list()` is the barrel's namespace.
 * A function inside another counts only if it reads a member, since wrappers pass `this` on without looking at it.
 */
export function usesThis(text: string, file: string): boolean {
  let isFound = false;
  t.traverse(parseModule(text, file), (node, path) => {
    if (isFound || !t.isThisExpression(node)) return;
    const ancestors = path.map((step) => step.node);
    const ownsThis = (one: t.Node): boolean =>
      (t.isFunction(one) && !t.isArrowFunctionExpression(one)) || t.isClassBody(one);
    const depth = ancestors.map(ownsThis).lastIndexOf(true);
    const [owner, outer] = [ancestors[depth], ancestors.slice(0, depth)];
    if (!t.isFunction(owner) || t.isClassBody(outer[depth - 1]) || belongsToConstructor(owner, outer)) return;
    const parent = ancestors[ancestors.length - 1];
    const readsMember =
      t.isMemberExpression(parent) ||
      t.isOptionalMemberExpression(parent) ||
      (t.isVariableDeclarator(parent) && t.isObjectPattern(parent.id));
    const isNested = outer.some((one) => t.isFunction(one));
    // A method of an object is called on that object, unless the object is the exports themselves.
    const isMethod =
      outer.slice(-2).some((one) => t.isObjectExpression(one)) && !/\bmodule\.exports\s*=\s*\{/.test(text);
    isFound =
      !isMethod &&
      (readsMember ||
        (!isNested && !(t.isCallExpression(parent) && /\.(?:apply|call)$/.test(dottedName(parent.callee)))));
  });
  return isFound;
}
