// A file is transformed once for all tests. So that a test which mocks a barrel does not make the others load it,
//   import { Button } from './ui'
// gets its names from a virtual module that chooses when it runs: the barrel in a test file that mocks it, and
// elsewhere a second virtual module, `export { Button } from './ui'` with the barrel skipped.

const SPECIFIER_PREFIX = 'virtual:on-demand/';
const ID_PREFIX = `\0${SPECIFIER_PREFIX}`;

export interface SwitchedImport {
  part: 'switch' | 'split';
  importer: string;
  specifier: string;
  exportNames: string[];
}

interface Statement {
  type: string;
  source?: { value: string; start: number; end: number } | null;
  specifiers?: {
    type: string;
    imported?: { name?: string; value?: string };
    local: { name?: string; value?: string };
  }[];
  attributes?: unknown[];
}

export type Parse = (code: string) => { body: Statement[] };

/** The id says it all, since Vitest's cache may ask for it without transforming the importer. */
const specifierOf = (switched: SwitchedImport): string =>
  SPECIFIER_PREFIX + Buffer.from(JSON.stringify(switched)).toString('base64url');

export const idOf = (specifier: string): string | undefined =>
  specifier.startsWith(SPECIFIER_PREFIX) ? `\0${specifier}` : specifier.startsWith(ID_PREFIX) ? specifier : undefined;

export function switchedImportOf(id: string | undefined): SwitchedImport | undefined {
  if (!id?.startsWith(ID_PREFIX)) return undefined;
  return JSON.parse(Buffer.from(id.slice(ID_PREFIX.length), 'base64url').toString()) as SwitchedImport;
}

function exportNamesOf({ type, specifiers = [], attributes }: Statement): string[] {
  if (attributes?.length) return [];
  const names = specifiers.map((one) => {
    if (one.type === 'ImportDefaultSpecifier') return { name: 'default', value: undefined };
    return type === 'ExportNamedDeclaration' ? one.local : one.imported;
  });
  // A namespace has all of the barrel's names.
  return names.includes(undefined) ? [] : names.map((name) => name?.name ?? name?.value ?? '');
}

/** Points the named imports from `specifiers` at their switches. */
export function withSwitches(
  code: string,
  importer: string,
  specifiers: ReadonlySet<string>,
  parse: Parse,
): { code: string; map: object } | undefined {
  const MagicString = require('magic-string') as typeof import('magic-string').default;
  const text = new MagicString(code);
  // Another use in this file may keep a package's entry, which can be a second copy beside the split modules.
  const isLoadedAnyway = (specifier: string): boolean =>
    !specifier.startsWith('.') &&
    [`'`, `"`, '`'].flatMap((quote) => code.split(quote + specifier + quote).slice(1)).length > 1;
  for (const statement of parse(code).body) {
    const { source } = statement;
    if (!source || !specifiers.has(source.value)) continue;
    const exportNames = [...new Set(exportNamesOf(statement))];
    if (!exportNames.length || isLoadedAnyway(source.value)) continue;
    const specifier = specifierOf({ part: 'switch', importer, specifier: source.value, exportNames });
    text.update(source.start, source.end, JSON.stringify(specifier));
  }
  return text.hasChanged() ? { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) } : undefined;
}

export function reexportCode({ specifier, exportNames }: SwitchedImport): string {
  const names = exportNames.map((name) => (/^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name)));
  return `export { ${names.join(', ')} } from ${JSON.stringify(specifier)};\n`;
}

/** Getters keep the bindings live, so a spy is seen. If the running test is unknown, the barrel is used. */
export function switchCode(switched: SwitchedImport, mockingTests: readonly string[]): string {
  const [barrel, split] = [switched.specifier, specifierOf({ ...switched, part: 'split' })];
  return `const test = globalThis.__vitest_worker__?.filepath;
const mocks = !test || ${JSON.stringify(mockingTests)}.includes(test);
const namespace = await (mocks ? import(${JSON.stringify(barrel)}) : import(${JSON.stringify(split)}));
for (const name of ${JSON.stringify(switched.exportNames)})
  Object.defineProperty(__vite_ssr_exports__, name, { enumerable: true, get: () => namespace[name] });
export {};
`;
}
