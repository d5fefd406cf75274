import type * as t from '@babel/types';
import type { Position } from '../../diagnostics/diagnostic';
import { visitorKeys } from '../../rewriting/text/parse';
import { positionOf, type AstPath } from '../../rewriting/uses/ast-path';
import { isMarkedType } from '../../rewriting/uses/declarations';
import { findLoadingCalls } from '../../rewriting/uses/loads';
import { findReferences } from '../../rewriting/uses/references';
import { Shapes } from '../../rewriting/uses/roles';

export interface WrittenImport {
  specifier: string;
  position: Position | undefined;
  /** It runs as the file loads, unlike `import()` and a `require` in a function. */
  isEager: boolean;
  /** It takes no name, as in `import './setup'`. */
  isBare: boolean;
}

function isInFunction(astPath: AstPath | undefined): boolean {
  for (let current = astPath; current; current = current.parent)
    if (/Function|Method/.test(current.node.type)) return true;
  return false;
}

/** TypeScript removes an import none of whose names is used as a value. */
function erasedImports(program: t.Program): Set<t.Node> {
  const declarations = program.body.filter((node) => node.type === 'ImportDeclaration');
  const locals = declarations.flatMap(({ specifiers }) => specifiers.map(({ local }) => [local.name, local] as const));
  const { byName } = findReferences(program, new Map(locals), new Shapes(visitorKeys()));
  const isValue = ({ local }: { local: t.Identifier }): boolean =>
    byName.get(local.name)?.some(({ isType }) => !isType) ?? false;
  return new Set(declarations.filter(({ specifiers }) => specifiers.length && !specifiers.some(isValue)));
}

/** The imports, re-exports and loading calls that are left of a script once its types are gone. */
export function writtenImports(ast: t.File, code: string, isTypeScript: boolean): WrittenImport[] {
  const erased = isTypeScript ? erasedImports(ast.program) : undefined;
  const imports: WrittenImport[] = [];
  for (const node of ast.program.body) {
    const { source, specifiers = [] } = node as { source?: t.StringLiteral | null; specifiers?: t.Node[] };
    if (!source || isMarkedType(node) || erased?.has(node) || (specifiers.length && specifiers.every(isMarkedType)))
      continue;
    const isBare = node.type === 'ImportDeclaration' && !specifiers.length;
    imports.push({ specifier: source.value, position: positionOf(node), isEager: true, isBare });
  }
  if (!/\b(?:require|import)\s*[(/]/.test(code)) return imports;
  for (const { specifier, reason, node, astPath } of findLoadingCalls(ast, visitorKeys())) {
    if (reason === 'mocked') continue;
    const isEager = reason === 'require' && !isInFunction(astPath);
    const isBare = astPath?.parent?.node.type === 'ExpressionStatement';
    imports.push({ specifier, position: positionOf(node), isEager, isBare });
  }
  return imports;
}
