import type * as t from '@babel/types';
import type { EntryReason } from '../diagnostics/entry-reasons';
import { isMarkedType, isSpecial, isSplittable } from './declarations';
import { childAt, staticText, type VisitorKeys } from './site';

/** A place that names a library in a way that cannot be split. */
export interface Load {
  libraryName: string;
  reason: EntryReason;
  node: t.Node;
}

const MOCK_METHODS = new Set(['mock', 'doMock', 'setMock', 'unstable_mockModule']);

const propertyName = (node: t.Node): string =>
  node.type === 'MemberExpression' && node.property.type === 'Identifier' ? node.property.name : '';

function isMockCall({ callee }: t.CallExpression): boolean {
  if (callee.type !== 'MemberExpression') return false;
  const owner = callee.object.type === 'Identifier' ? callee.object.name : propertyName(callee.object);
  return MOCK_METHODS.has(propertyName(callee)) || (owner === 'mock' && propertyName(callee) === 'module');
}

function importedSource(node: t.Node | undefined): t.Node | undefined {
  if (node?.type === 'ImportExpression') return node.source;
  return node?.type === 'CallExpression' && node.callee.type === 'Import' ? node.arguments[0] : undefined;
}

function loadInExpression(node: t.Node): [source: t.Node | undefined, reason: EntryReason] | undefined {
  if (
    node.type === 'TSImportEqualsDeclaration' &&
    node.moduleReference.type === 'TSExternalModuleReference' &&
    !isMarkedType(node)
  )
    return [node.moduleReference.expression, 'require'];
  const imported = importedSource(node);
  if (imported) return [imported, 'dynamic-import'];
  if (node.type !== 'CallExpression') return undefined;
  const [first] = node.arguments;
  if (isMockCall(node)) return [importedSource(first) ?? first, 'mocked'];
  return node.callee.type === 'Identifier' && node.callee.name === 'require' ? [first, 'require'] : undefined;
}

function loadInStatement(statement: t.Statement): EntryReason | undefined {
  if (isMarkedType(statement)) return undefined;
  if (isSplittable(statement)) return statement.specifiers.length ? undefined : 'bare-import';
  return isSpecial(statement) ? 'special-import' : 'export-all';
}

/** How often the name stands at the end of a string in the text. */
function countMentions(code: string, libraryName: string): number {
  let count = 0;
  for (let at = code.indexOf(libraryName); at >= 0; at = code.indexOf(libraryName, at + 1)) {
    if (`'"\``.includes(code[at + libraryName.length] ?? ' ') && code[at - 1] === code[at + libraryName.length])
      count++;
  }
  return count;
}

export const mentions = (code: string, libraryName: string): boolean => countMentions(code, libraryName) > 0;

/** Walks the tree only if the text, where there is one, names a library outside its import and export statements. */
export function findLoads(
  program: t.Program,
  code: string | undefined,
  libraryNames: readonly string[],
  visitorKeys: VisitorKeys,
): Load[] {
  const loads: Load[] = [];
  let declared = 0;
  for (const statement of program.body) {
    const libraryName = 'source' in statement ? statement.source?.value : undefined;
    if (libraryName === undefined || !libraryNames.includes(libraryName)) continue;
    declared++;
    const reason = loadInStatement(statement);
    if (reason) loads.push({ libraryName, reason, node: statement });
  }
  if (code && libraryNames.reduce((sum, name) => sum + countMentions(code, name), 0) <= declared) return loads;

  const visit = (node: t.Node | null | undefined): void => {
    if (!node) return;
    const [source, reason] = loadInExpression(node) ?? [];
    const libraryName = staticText(source);
    if (reason && libraryName !== undefined && libraryNames.includes(libraryName)) {
      loads.push({ libraryName, reason, node });
      // `vi.mock(import('lib'))` loads nothing, so only the factory is looked at.
      if (reason === 'mocked') return (node as t.CallExpression).arguments.slice(1).forEach(visit);
    }
    for (const key of visitorKeys[node.type] ?? []) {
      const child = childAt(node, key);
      if (Array.isArray(child)) child.forEach(visit);
      else visit(child);
    }
  };
  visit(program);
  return loads;
}
