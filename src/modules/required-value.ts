import * as t from '@babel/types';
import { dottedName, keyOf } from './effects';
import type { ReExport } from './types';

/**
 * The interop helper that wraps a `require` call. `copy` makes a new object even of a module marked `__esModule`.
 * With `node`, `.default` is the whole `module.exports`.
 */
type Wrapper = 'none' | 'default' | 'wildcard' | 'copy' | 'node';

/** A value that comes from `require(source)`: the module, or one property of it. */
export interface Required {
  source: string;
  wrapper: Wrapper;
  property?: string;
}

export function wrapperNamed(helper: string): Wrapper | undefined {
  if (/interop_?require_?default|__importDefault/i.test(helper)) return 'default';
  if (/__toESM/i.test(helper)) return 'copy';
  return /interop_?require_?wildcard|__importStar/i.test(helper) ? 'wildcard' : undefined;
}

export function requiredSource(node: t.Node): string | undefined {
  if (!t.isCallExpression(node) || !t.isIdentifier(node.callee, { name: 'require' })) return undefined;
  const [argument] = node.arguments;
  return t.isStringLiteral(argument) ? argument.value : undefined;
}

export function propertyOf(object: Required | undefined, property: string | undefined): Required | undefined {
  return object && object.property === undefined && property !== undefined ? { ...object, property } : undefined;
}

export function evaluate(
  node: t.Node | null | undefined,
  lookUp: (name: string) => Required | undefined,
): Required | undefined {
  if (t.isIdentifier(node)) return lookUp(node.name);
  if (t.isMemberExpression(node)) return propertyOf(evaluate(node.object, lookUp), keyOf(node.property, node.computed));
  if (!t.isCallExpression(node)) return undefined;
  const source = requiredSource(node);
  if (source !== undefined) return { source, wrapper: 'none' };

  const wrapper = wrapperNamed(dottedName(node.callee));
  const wrapped = wrapper && evaluate(node.arguments[0], lookUp);
  if (!wrapper || wrapped?.wrapper !== 'none' || wrapped.property !== undefined) return undefined;
  return { source: wrapped.source, wrapper: node.arguments.length > 1 ? 'node' : wrapper };
}

/** `own` where the value is an object that a helper made in this module. */
export function reExportOf(value: Required | undefined): ReExport | 'own' {
  if (!value) return 'own';
  const { source, wrapper, property } = value;
  if (property === undefined) {
    if (wrapper === 'none') return { source, imported: { kind: 'exports' } };
    return wrapper === 'wildcard' ? { source, imported: { kind: 'namespace' } } : 'own';
  }
  if (property === 'default' && wrapper !== 'none')
    return { source, imported: { kind: wrapper === 'node' ? 'exports' : 'default' } };
  return wrapper === 'default' ? 'own' : { source, imported: { kind: 'named', name: property } };
}
