import type * as t from '@babel/types';
import { textOf } from '../nodes';
import type { Scope } from './scope';
import { dottedName, isMember, unwrapped } from './syntax';

/** What `typeof` gives in CommonJS, which decides the branch of a UMD wrapper. */
const TYPES = new Map([
  ['exports', 'object'],
  ['module', 'object'],
  ['module.exports', 'object'],
  ['require', 'function'],
  ['define', 'undefined'],
  ['define.amd', 'undefined'],
  ['exports.nodeType', 'undefined'],
  ['module.nodeType', 'undefined'],
  ['exports.nodeName', 'undefined'],
]);

function typeOf(node: t.Node, scope: Scope): string | undefined {
  const name = node.type === 'Identifier' || isMember(node) ? dottedName(node) : '';
  return scope.find(name.replace(/\..*/, '')) ? undefined : TYPES.get(name);
}

const stringOf = (node: t.Node, scope: Scope): string | undefined =>
  node.type === 'UnaryExpression' && node.operator === 'typeof' ? typeOf(node.argument, scope) : textOf(node);

/** Whether a condition holds in a CommonJS module, if its text tells. */
export function truthOf(condition: t.Node, scope: Scope, depth = 0): boolean | undefined {
  const node = unwrapped(condition);
  const truth = (part: t.Node): boolean | undefined => (depth < 12 ? truthOf(part, scope, depth + 1) : undefined);
  switch (node.type) {
    case 'BooleanLiteral':
    case 'NumericLiteral':
      return Boolean(node.value);
    case 'UnaryExpression': {
      const inner = node.operator === '!' ? truth(node.argument) : undefined;
      return inner === undefined ? undefined : !inner;
    }
    case 'LogicalExpression': {
      const [left, right, decisive] = [truth(node.left), truth(node.right), node.operator === '||'];
      if (node.operator === '??') return undefined;
      return left === decisive || right === decisive ? decisive : left === right ? left : undefined;
    }
    case 'BinaryExpression': {
      if (!/^[!=]==?$/.test(node.operator)) return undefined;
      const [left, right] = [stringOf(node.left, scope), stringOf(node.right, scope)];
      return left === undefined || right === undefined ? undefined : (left === right) === (node.operator[0] === '=');
    }
    default: {
      const type = typeOf(node, scope);
      if (type) return type !== 'undefined';
      // `var freeModule = typeof module == 'object' && module`
      const binding = node.type === 'Identifier' && depth < 12 ? scope.find(node.name) : undefined;
      const [only, second] = binding?.declarations ?? [];
      const init = only?.type === 'VariableDeclarator' && only.id.type === 'Identifier' && !second && only.init;
      return binding && init && init.type === 'LogicalExpression' ? truthOf(init, binding.scope, depth + 1) : undefined;
    }
  }
}
