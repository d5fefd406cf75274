import type * as t from '@babel/types';
import type { StayReason } from '../../diagnostics/stay-reasons';
import { hasAttributes, isTypeOnly, textOf } from '../../modules/nodes';
import type { Rule } from '../../options/rule';
import type { VisitorKeys } from './ast-path';
import type { DeciderSource } from './deciders';
import { isSplittable } from './declarations';
import { markDestructured, type Load } from './destructured-calls';
import { findPaths } from './find-paths';
import type { Outcome } from './plan';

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

function loadInExpression(node: t.Node): [source: t.Node | undefined, reason: StayReason] | undefined {
  if (
    node.type === 'TSImportEqualsDeclaration' &&
    node.moduleReference.type === 'TSExternalModuleReference' &&
    !isTypeOnly(node)
  )
    return [node.moduleReference.expression, 'require'];
  const imported = importedSource(node);
  if (imported) return [imported, 'dynamic-import'];
  if (node.type !== 'CallExpression') return undefined;
  const [first] = node.arguments;
  if (isMockCall(node)) return [importedSource(first) ?? first, 'mocked'];
  return node.callee.type === 'Identifier' && node.callee.name === 'require' ? [first, 'require'] : undefined;
}

function loadInStatement(statement: t.Statement): StayReason | undefined {
  if (isTypeOnly(statement)) return undefined;
  if (isSplittable(statement)) return statement.specifiers.length ? undefined : 'bare-import';
  return hasAttributes(statement) ? 'special-import' : 'export-all';
}

const specifierOf = (statement: t.Statement): string | undefined =>
  (statement as { source?: t.StringLiteral | null }).source?.value;

/** How often the text has the specifier as a whole string. */
function countMentions(code: string, specifier: string): number {
  let count = 0;
  for (let at = code.indexOf(specifier); at >= 0; at = code.indexOf(specifier, at + 1)) {
    const quote = code[at - 1];
    if ((quote === "'" || quote === '"' || quote === '`') && code[at + specifier.length] === quote) count++;
  }
  return count;
}

export const mentions = (code: string, specifier: string): boolean => countMentions(code, specifier) > 0;

/** Each begins with plain text, which is found several times faster than a word boundary or a choice of words. */
const LOADING_CALLS = [
  /require\s*[(/]/,
  /import\s*(?:\(|\/[*/])/,
  /ock(?<=\bmock|\b(?:do|set)Mock|_mock)(?:Module)?\b/,
];

export const mentionsLoadingCall = (code: string): boolean => LOADING_CALLS.some((pattern) => pattern.test(code));

/** Tells from the text whether a call might name a specifier of the rule. If not, the tree need not be walked. */
export function mayHaveLoadingCalls(program: t.Program, code: string, { matchedBy, libraryName }: Rule): boolean {
  if (matchedBy !== 'name') return mentionsLoadingCall(code);
  let count = countMentions(code, libraryName);
  if (count) for (const statement of program.body) if (specifierOf(statement) === libraryName) count--;
  return count > 0;
}

export function findLoadingStatements(program: t.Program): Load[] {
  const loads: Load[] = [];
  for (const node of program.body) {
    const specifier = specifierOf(node);
    const reason = specifier !== undefined && loadInStatement(node);
    if (reason) loads.push({ specifier, reason, node });
  }
  return loads;
}

export function findLoadingCalls(
  { program, comments }: Pick<t.File, 'program' | 'comments'>,
  visitorKeys: VisitorKeys,
): Load[] {
  const loads = findPaths(program, visitorKeys, (node) => loadInExpression(node) !== undefined).flatMap((astPath) => {
    const { node, parent, index } = astPath;
    const [source, reason] = loadInExpression(node) ?? [];
    const specifier = textOf(source);
    // The import() in `vi.mock(import('lib'))` loads nothing.
    const namesMock = index === 0 && parent?.node.type === 'CallExpression' && isMockCall(parent.node);
    return reason && specifier !== undefined && !namesMock ? [{ specifier, reason, node, astPath }] : [];
  });
  markDestructured(loads, program, comments ?? [], visitorKeys);
  return loads;
}

/** False once another plugin has changed the call's specifier, as one that applies aliases does. */
export const isUnchanged = ({ node, specifier }: Load): boolean => textOf(loadInExpression(node)?.[0]) === specifier;

/** The specifiers that the file mocks. Splitting their imports would bypass the mock. */
export function mockedBy(loads: readonly Load[]): Set<string> {
  const mocked = new Set<string>();
  for (const { reason, specifier } of loads) if (reason === 'mocked') mocked.add(specifier);
  return mocked;
}

/** What to report of loads that stay as written. Of a mocked specifier, only the mock is reported. */
export function outcomesOf(loads: readonly Load[], deciders: DeciderSource): Outcome[] {
  const mocked = mockedBy(loads);
  return loads.flatMap(({ specifier, reason, node }) => {
    const decider = (reason === 'mocked' || !mocked.has(specifier)) && deciders.get(specifier);
    return decider ? [{ decider, reason, node }] : [];
  });
}
