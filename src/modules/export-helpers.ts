import * as t from '@babel/types';
import { dottedName, keyOf } from './load-time/syntax';

/** What a compiler's call on the exports object does. A missing value is one that cannot be read. */
export type ExportCall =
  { kind: 'star'; module: t.Node } | { kind: 'define'; values: [name: string, value: t.Node | undefined][] };

const STAR_HELPER = /(^|\.)(__exportStar|_export_star(\._)?|__export)$/;

/** The expression that a getter returns, if that is all it does. */
function returnedBy(getter: t.Node | undefined): t.Node | undefined {
  if (!t.isFunction(getter)) return undefined;
  if (!t.isBlockStatement(getter.body)) return getter.body;
  const [only, second] = getter.body.body;
  return t.isReturnStatement(only) && !second ? (only.argument ?? undefined) : undefined;
}

function membersOf(object: t.Node | undefined): [string, t.Node][] {
  if (!t.isObjectExpression(object)) return [];
  return object.properties.flatMap((property): [string, t.Node][] => {
    const key = t.isSpreadElement(property) ? undefined : keyOf(property.key, property.computed);
    return key === undefined ? [] : [[key, t.isObjectProperty(property) ? property.value : property]];
  });
}

function describedValue(descriptor: t.Node | undefined): t.Node | undefined {
  const fields = new Map(membersOf(descriptor));
  return fields.get('value') ?? returnedBy(fields.get('get'));
}

/** `Object.keys(m).forEach(key => …)` that hands `m[key]` on unchanged, as Babel and Rollup write `export *`. */
function copiedModule(call: t.CallExpression, text: string): t.Node | undefined {
  if (!t.isMemberExpression(call.callee) || !t.isIdentifier(call.callee.property, { name: 'forEach' }))
    return undefined;
  const keys = call.callee.object;
  const module = t.isCallExpression(keys) && dottedName(keys.callee) === 'Object.keys' ? keys.arguments[0] : undefined;
  if (!t.isIdentifier(module)) return undefined;
  const body = text.slice(call.callee.end ?? 0, call.end ?? 0);
  const copy =
    /(?:defineProperty\(exports,\s*([\w$]+),[^]*(?:return|=>)|exports\[([\w$]+)\]\s*=)\s*([\w$]+)\[([\w$]+)\]\s*[;,})]/.exec(
      body,
    );
  return copy && copy[3] === module.name && copy[4] === (copy[1] ?? copy[2]) && /["']default["']/.test(body)
    ? module
    : undefined;
}

/** Recognises the calls with which Babel, tsc, Rollup, Rolldown, esbuild and SWC define exports. */
export function exportCallOf(
  call: t.CallExpression,
  text: string,
  isExports: (node: t.Node | undefined) => boolean,
): ExportCall | undefined {
  const callee = dottedName(call.callee);
  const [first, second, third] = call.arguments;
  if (callee === 'Object.defineProperty' && isExports(first) && t.isStringLiteral(second)) {
    return { kind: 'define', values: [[second.value, describedValue(third)]] };
  }
  if (callee === 'Object.defineProperty' && isExports(first) && second && dottedName(second) === 'Symbol.toStringTag')
    return { kind: 'define', values: [] };
  if (t.isObjectExpression(second) && isExports(first)) {
    const read =
      callee === 'Object.defineProperties' ? describedValue : /^_?_export$/.test(callee) ? returnedBy : undefined;
    return read && { kind: 'define', values: membersOf(second).map(([name, value]) => [name, read(value)]) };
  }
  if (callee === '__reExport' && isExports(first) && second) return { kind: 'star', module: second };
  const module = STAR_HELPER.test(callee) && (!second || isExports(second)) ? first : copiedModule(call, text);
  return module && { kind: 'star', module };
}

/** Statements that compilers add and that do nothing that an importer could notice. */
export function isCompilerFiller(node: t.Node, text: string): boolean {
  if (t.isVariableDeclarator(node))
    return t.isIdentifier(node.id) && /^__(importStar|createBinding|setModuleDefault)$/.test(node.id.name);
  if (!t.isLogicalExpression(node, { operator: '&&' })) return false;
  // `0 && …` is an annotation for Node; the other form is Rollup's copy of an export named __proto__.
  let first: t.Node = node;
  while (t.isLogicalExpression(first, { operator: '&&' })) first = first.left;
  return (
    t.isNumericLiteral(first, { value: 0 }) ||
    /^Object\.prototype\.hasOwnProperty\.call\([\w$]+, ["']__proto__["']\)$/.test(
      text.slice(first.start ?? 0, first.end ?? 0),
    )
  );
}
