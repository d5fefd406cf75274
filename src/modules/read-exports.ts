import type * as t from '@babel/types';
import { commonJsExportsIn } from './commonjs-exports';
import { exportNameOf, hasAttributes, isTypeOnly, nameOf, type Specifier } from './nodes';
import { usesIn } from './read-imports';
import { importedAs, type ModuleExports, type ReExport } from './record';
import { ownCodeOf, prologueOf, scan, type Scanned } from './scan';

const reExportOf = (specifier: Specifier, source: string): ReExport => ({
  source,
  imported: specifier.type.includes('Namespace') ? { kind: 'namespace' } : importedAs(exportNameOf(specifier)),
});

function declaredNames(declaration: t.Node): string[] {
  const { id } = declaration as { id?: t.Node };
  if (id?.type === 'Identifier') return [id.name];
  return Object.keys((require('@babel/types') as typeof t).getOuterBindingIdentifiers(declaration));
}

/** An ES wrapper around a CommonJS build starts with `const { a, b } = all`, where `all` is a default import. */
function addDestructured(ownCode: string, imports: Map<string, ReExport | 'own'>): void {
  const [, names = '', object = ''] =
    /^[\s;]*const\s*\{([\w$\s,]*)\}\s*=\s*([\w$]+)\s*(?:;|$|\n\s*export\b)/.exec(ownCode) ?? [];
  const whole = imports.get(object);
  if (typeof whole !== 'object' || whole.imported.kind !== 'default') return;
  for (const name of names.match(/[\w$]+/g) ?? [])
    imports.set(name, { source: whole.source, imported: { kind: 'named', name }, isCopy: true, isOfDefault: true });
}

function esExportsIn(scanned: Scanned): ModuleExports {
  const statements = scanned.statements.filter((statement) => !isTypeOnly(statement));
  const ownCode = ownCodeOf(scanned);
  const isUsed = usesIn(scanned, ownCode);
  const exports = new Map<string, ReExport | 'own'>();
  const imports = new Map<string, ReExport | 'own'>();
  const [stars, bareImports]: [string[], string[]] = [[], []];
  let rewritesExports = false;

  for (const statement of statements) {
    const { source, specifiers = [] } = statement as { source?: t.StringLiteral | null; specifiers?: Specifier[] };
    if (!source) continue;
    // An unused import still loads its module, except in TypeScript, which drops it.
    const mayBeUnused = statement.type === 'ImportDeclaration' && !scanned.isTypeScript;
    const takesNothing = specifiers.every((one) => mayBeUnused && !isTypeOnly(one) && !isUsed(one));
    if (takesNothing) (statement.type === 'ExportAllDeclaration' ? stars : bareImports).push(source.value);
    // `from './a.json' with { type: 'json' }` cannot be written without its attributes, so the module keeps that import.
    const isKept = hasAttributes(statement);
    rewritesExports ||= isKept && takesNothing;
    for (const one of specifiers) {
      if (isTypeOnly(one)) continue;
      const value = isKept ? 'own' : reExportOf(one, source.value);
      if ('exported' in one) exports.set(nameOf(one.exported), value);
      else imports.set(one.local.name, value);
    }
  }
  addDestructured(ownCode, imports);
  for (const statement of statements) {
    if (statement.type === 'ExportDefaultDeclaration') exports.set('default', 'own');
    if (statement.type === 'TSImportEqualsDeclaration') exports.set(statement.id.name, 'own');
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) continue;
    for (const name of statement.declaration ? declaredNames(statement.declaration) : []) exports.set(name, 'own');
    for (const one of statement.specifiers as t.ExportSpecifier[])
      if (!isTypeOnly(one)) exports.set(nameOf(one.exported), imports.get(one.local.name) ?? 'own');
  }
  const hasOwnCode = /[^\s;]/.test(ownCode);
  return {
    format: 'esm',
    marksEsModule: false,
    exports: [...exports],
    stars,
    incomplete: false,
    rewritesExports,
    bareImports,
    hasOwnCode,
  };
}

export function exportsIn(scanned: Scanned): ModuleExports {
  // TypeScript's `export = a` is `module.exports = a`, whatever the module imports.
  const isAssigned = scanned.isTypeScript && /(?:^|[\s;}])export\s*=/.test(scanned.topLevel);
  const isEsm = !isAssigned && (scanned.statements.length > 0 || /\bimport\.meta\b/.test(scanned.masked));
  const record = isEsm ? esExportsIn(scanned) : commonJsExportsIn(scanned);
  const directive = prologueOf(scanned).directives.find((text) => /^use (?:client|server)$/.test(text));
  return { ...record, ...(directive && { directive }), ...(isAssigned && { incomplete: true }) };
}

/** What a module exports, as far as its text tells. May throw a syntax error. */
export const readExports = (text: string, file: string): ModuleExports => exportsIn(scan(text, file));
