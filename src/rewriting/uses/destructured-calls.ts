import type * as t from '@babel/types';
import type { StayReason } from '../../diagnostics/stay-reasons';
import type { AstPath, VisitorKeys } from './ast-path';
import { destructuringUse, objectUseAt, outermost, type ObjectUse } from './object-use';
import { findReferences } from './references';
import { Shapes } from './roles';

/** A statement or call that loads or mocks a module without listing its names, such as `import 'lib'`. */
export interface Load {
  specifier: string;
  reason: StayReason;
  node: t.Node;
  /** Set for a call. */
  astPath?: AstPath;
  /** Set for a call whose result is destructured at once, as in `const { a } = require('lib')`. */
  exportNames?: string[];
}

/** `const { a } = await import('lib')`, or `import('lib').then(({ a }) => …)`. */
function useOfPromise(call: AstPath): ObjectUse | undefined {
  const { key, parent } = outermost(call);
  if (parent?.node.type === 'AwaitExpression') return objectUseAt(parent);
  if (parent?.node.type !== 'MemberExpression' || key !== 'object' || parent.key !== 'callee') return undefined;
  const { computed, property } = parent.node;
  const thenCall = parent.parent?.node;
  if (computed || property.type !== 'Identifier' || property.name !== 'then') return undefined;
  // Any other function could reach the whole module through `arguments`.
  const callback = thenCall?.type === 'CallExpression' ? thenCall.arguments[0] : undefined;
  const pattern = callback?.type === 'ArrowFunctionExpression' ? callback.params[0] : undefined;
  return pattern && destructuringUse(call, pattern);
}

/** Options and comments, such as webpack's chunk name, are about the module that the call names. */
function isPlainCall(node: t.Node, comments: readonly t.Comment[]): boolean {
  const hasOneArgument =
    node.type === 'ImportExpression'
      ? !node.options && !node.phase
      : node.type === 'CallExpression' && node.arguments.length === 1;
  return hasOneArgument && !comments.some(({ start = 0 }) => start > (node.start ?? 0) && start < (node.end ?? 0));
}

function destructuredNames({ reason, node, astPath }: Load, comments: readonly t.Comment[]): string[] | undefined {
  if (!astPath || reason === 'mocked') return undefined;
  const use = reason === 'require' ? objectUseAt(astPath) : useOfPromise(astPath);
  if (use?.kind !== 'destructuring' || !use.exportNames.length || !isPlainCall(node, comments)) return undefined;
  // A promise would take an object with `then` for another promise.
  return reason === 'dynamic-import' && use.exportNames.includes('then') ? undefined : use.exportNames;
}

/** Sets `exportNames` on the calls that may be replaced by calls for single modules. */
export function markDestructured(
  loads: readonly Load[],
  program: t.Program,
  comments: readonly t.Comment[],
  visitorKeys: VisitorKeys,
): void {
  for (const load of loads) load.exportNames = destructuredNames(load, comments);
  if (!loads.some(({ exportNames }) => exportNames)) return;
  const globals = new Map(['require', 'Promise'].map((name) => [name, undefined]));
  const { byName, redeclared } = findReferences(program, globals, new Shapes(visitorKeys));
  const requireCalls = new Set(byName.get('require')?.map(({ astPath }) => astPath.parent?.node));
  for (const load of loads) {
    const usesGlobals = load.reason === 'require' ? requireCalls.has(load.node) : !redeclared?.has('Promise');
    if (!usesGlobals) load.exportNames = undefined;
  }
}
