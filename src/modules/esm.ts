import * as t from '@babel/types';
import { effectOf, namesIn } from './effects';
import { emptySummary, importedAs, type ReExport, type Summary } from './types';

const nameOf = (node: t.Identifier | t.StringLiteral): string => (t.isIdentifier(node) ? node.name : node.value);

function isTypeOnly(node: t.Node): boolean {
  const kind = 'importKind' in node ? node.importKind : 'exportKind' in node ? node.exportKind : undefined;
  return kind === 'type' || kind === 'typeof' || t.isTSInterfaceDeclaration(node) || t.isTSTypeAliasDeclaration(node);
}

function reExportOf(
  specifier: t.ImportDeclaration['specifiers'][number] | t.ExportNamedDeclaration['specifiers'][number],
  source: string,
): ReExport {
  if (t.isImportSpecifier(specifier)) return { source, imported: importedAs(nameOf(specifier.imported)) };
  if (t.isExportSpecifier(specifier)) return { source, imported: importedAs(nameOf(specifier.local)) };
  return { source, imported: { kind: specifier.type.includes('Namespace') ? 'namespace' : 'default' } };
}

function declaredNames(declaration: t.Declaration): string[] {
  const id = 'id' in declaration ? declaration.id : undefined;
  return t.isIdentifier(id) ? [id.name] : Object.keys(t.getOuterBindingIdentifiers(declaration));
}

function sourceWithAttributes(statement: t.Statement): string[] {
  const { source, attributes, assertions } = statement as Partial<t.ImportDeclaration>;
  return source && (attributes?.length || assertions?.length) ? [source.value] : [];
}

export function summariseEsm(program: t.Program, text: string, isTypeScript: boolean): Summary {
  const summary = emptySummary('esm');
  const statements = program.body.filter((statement) => !isTypeOnly(statement));
  const declarations = statements.filter((statement) => t.isImportDeclaration(statement));
  const imports = new Map<string, ReExport>();
  for (const { specifiers, source } of declarations) {
    for (const specifier of specifiers)
      if (!isTypeOnly(specifier)) imports.set(specifier.local.name, reExportOf(specifier, source.value));
  }
  const mentioned = new Set<string>();

  function readCode(code: t.Node): void {
    const names = namesIn(code);
    for (const name of names) mentioned.add(name);
    const effect = effectOf(code, text);
    if (effect === 'none') return;
    summary.runsCode ||= effect === 'unknown';
    for (const name of names) {
      const reExport = imports.get(name);
      if (reExport) summary.mayChange.add(reExport.source);
    }
  }

  function readNamedExport({ declaration, specifiers, source }: t.ExportNamedDeclaration): void {
    if (declaration) {
      for (const name of declaredNames(declaration)) summary.exports.set(name, 'own');
      readCode(declaration);
    }
    if (source && !specifiers.length) summary.bareImports.push(source.value);
    for (const specifier of specifiers) {
      if (isTypeOnly(specifier)) continue;
      const local = !source && t.isExportSpecifier(specifier) ? specifier.local.name : '';
      mentioned.add(local);
      summary.exports.set(
        nameOf(specifier.exported),
        source ? reExportOf(specifier, source.value) : (imports.get(local) ?? 'own'),
      );
    }
  }

  for (const statement of statements) {
    if ('source' in statement && statement.source) summary.sources.push(statement.source.value);
    if (t.isExportAllDeclaration(statement)) summary.stars.push(statement.source.value);
    else if (t.isExportNamedDeclaration(statement)) readNamedExport(statement);
    else if (t.isExportDefaultDeclaration(statement)) {
      summary.exports.set('default', 'own');
      readCode(statement.declaration);
    } else if (!t.isImportDeclaration(statement)) readCode(statement);
  }

  for (const { specifiers, source } of declarations) {
    // An unused import still loads its module, except in TypeScript, which drops it.
    const unused =
      !isTypeScript && specifiers.every((specifier) => !isTypeOnly(specifier) && !mentioned.has(specifier.local.name));
    if (unused || !specifiers.length) summary.bareImports.push(source.value);
  }
  // `from './a.json' with { type: 'json' }` cannot be written without its attributes, so the module keeps that import.
  for (const source of statements.flatMap(sourceWithAttributes)) {
    for (const [exportName, reExport] of summary.exports)
      if (reExport !== 'own' && reExport.source === source) summary.exports.set(exportName, 'own');
    summary.rewritesExports ||= summary.bareImports.includes(source) || summary.stars.includes(source);
  }
  return summary;
}
