import * as t from '@babel/types';
import { STAR_HELPER } from '../commonjs-syntax';
import { dottedName, isExports } from './syntax';

/** A compiler's call on the exports object: an `export *`, or the definition of other exports. */
export type ExportCall = { kind: 'star'; module: t.Node } | { kind: 'define' };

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
export function exportCallOf(call: t.CallExpression, text: string): ExportCall | undefined {
  const callee = dottedName(call.callee);
  const [first, second] = call.arguments;
  if (isExports(first) && /^(?:Object\.definePropert(?:y|ies)|_?_export)$/.test(callee) && second)
    return { kind: 'define' };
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
