import type * as t from '@babel/types';
import { scriptOf } from './component-scripts';
import { matchAt, word } from './lexer';
import { exportNameOf, hasAttributes, isTypeOnly, type Specifier } from './nodes';
import type { ModuleImport } from './record';
import { mentionsIn, ownCodeOf, scan, scanWithLexer, stringOf, type Scanned } from './scan';
import { partsOf } from './top-level';

/** Tells whether the module's code or an export list has the name that an import declares. */
export function usesIn(scanned: Scanned, ownCode: string): (specifier: Specifier) => boolean {
  const exported = new Set<string>();
  for (const node of scanned.statements)
    if (node.type === 'ExportNamedDeclaration' && !node.source)
      for (const specifier of node.specifiers) exported.add((specifier as t.ExportSpecifier).local.name);
  const mentions = mentionsIn(ownCode);
  return (specifier) => 'local' in specifier && (exported.has(specifier.local.name) || mentions(specifier.local.name));
}

const callOf = (callee: string, after: string): RegExp =>
  new RegExp(String.raw`(${word(callee)}\s*\(\s*)((["'\x60]) *\3)\s*${after}`, 'g');
const REQUIRE = callOf('require', String.raw`(?:,\s*)?\)`);
const DYNAMIC_IMPORT = callOf('import', '[,)]');
/** A branch, a function, a default in a pattern, or TypeScript's `import a = require()`, which may be types. */
const MAY_NOT_RUN = new RegExp(String.raw`\?|&&|\|\||=>|\)\s*[{:]|=[^=]*[}\]]\s*=|${word('class|import')}`);
const AFTER_IMPORT_TYPE = /(?<=\bimport\s+type\s+[^\s=]+\s*=\s*)/y;

function callsIn({ text, masked }: Scanned, pattern: RegExp): { source: string; start: number; call: string }[] {
  return [...masked.matchAll(pattern)].map(({ 0: call, 1: callee = '', 2: literal = '', index: start = 0 }) => {
    const from = start + callee.length;
    return { source: stringOf(text.slice(from, from + literal.length)), start, call };
  });
}

function requireCallsIn(scanned: Scanned): ModuleImport[] {
  const { masked, topLevel } = scanned;
  const calls = masked.includes('require') ? callsIn(scanned, REQUIRE) : [];
  const imports: ModuleImport[] = [];
  let next = 0;
  for (const { kind, start, end } of calls.length ? partsOf(topLevel, 0) : []) {
    if ((calls[next]?.start ?? end) >= end) continue;
    const code = masked.slice(start, end).trim();
    const isCertain = (kind === 'declarator' || kind === 'expression') && !MAY_NOT_RUN.test(code);
    for (let call = calls[next]; call && call.start < end; call = calls[++next]) {
      if (scanned.isTypeScript && matchAt(AFTER_IMPORT_TYPE, masked, call.start)) continue;
      imports.push({ source: call.source, kind: 'require', isCertain, ...(code === call.call && { isBare: true }) });
    }
  }
  return imports;
}

export function importsIn(scanned: Scanned): ModuleImport[] {
  const imports: ModuleImport[] = [];
  // An `import()` of the same specifier keeps the whole file on that barrel.
  const lazy = new Set(callsIn(scanned, DYNAMIC_IMPORT).map(({ source }) => source));
  let uses: ReturnType<typeof usesIn> | undefined;
  // The mask may end with the imports. To take too much for a comment is safe.
  const isUsed = (specifier: Specifier): boolean =>
    (uses ??= usesIn(scanned, ownCodeOf(scanned, scanned.text).replace(/\/\*[^]*?\*\/|\/\/.*/g, ' ')))(specifier);
  for (const statement of scanned.statements) {
    const { source, specifiers = [] } = statement as { source?: t.StringLiteral | null; specifiers?: Specifier[] };
    if (!source || isTypeOnly(statement)) continue;
    const kind = statement.type === 'ImportDeclaration' ? 'import' : 'export';
    const values = specifiers.filter((specifier) => !isTypeOnly(specifier));
    const takesNames = specifiers.length > 0 && specifiers.every(({ type }) => /^..portSpecifier$/.test(type));
    // TypeScript drops `import {} from 'a'`, but not `import 'a'`.
    const mayBeTypes = scanned.isTypeScript
      ? !/^(?:import\s*['"]|export\s*\*)/.test(scanned.masked.slice(statement.start ?? 0, source.end ?? 0))
      : values.length < specifiers.length && !values.length;
    const item: ModuleImport = { source: source.value, kind, isCertain: !mayBeTypes };
    if (!specifiers.length && statement.type !== 'ExportAllDeclaration') item.isBare = true;
    if (hasAttributes(statement)) item.hasAttributes = true;
    // An import that nothing uses stays as it is.
    else if (takesNames && !lazy.has(item.source) && (kind === 'export' || values.some(isUsed)))
      item.exportNames = values.map(exportNameOf);
    imports.push(item);
  }
  return imports.concat(requireCallsIn(scanned));
}

const MAY_IMPORT = /\b(?:from\s*['"/]|import\s*['"(/]|require\s*[(/])/g;
const END_OF_LINE = /;\r?\n/g;

/** Most of a module lies below its last import, and need not be lexed. */
function scanHead(text: string, file: string): Scanned | undefined {
  let last = 0;
  for (MAY_IMPORT.lastIndex = 0; MAY_IMPORT.test(text);) last = MAY_IMPORT.lastIndex;
  const end = matchAt(END_OF_LINE, text, last)?.index;
  const head = end === undefined ? undefined : scanWithLexer(text.slice(0, end + 1), file);
  return head?.masked.endsWith(';') ? { ...head, text } : undefined;
}

/** Every module that a script or a component may load while it is loading itself, in order. May throw a syntax error. */
export const readImports = (text: string, file: string): ModuleImport[] =>
  importsIn(scanHead(scriptOf(text, file), file) ?? scan(text, file));
