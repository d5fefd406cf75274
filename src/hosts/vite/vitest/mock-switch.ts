// A file is transformed once for all tests. So that a test which mocks a barrel does not make the others load it,
//   import { Button } from './ui'
// gets its names from a virtual module that chooses when it runs: the barrel in a test file that mocks it, and
// elsewhere what `export { Button } from './ui'` becomes with the barrel skipped.

const SPECIFIER_PREFIX = 'virtual:on-demand/';
const ID_PREFIX = `\0${SPECIFIER_PREFIX}`;

export interface SwitchedImport {
  part: 'switch' | 'split';
  importer: string;
  specifier: string;
  exportNames: string[];
}

interface Name {
  name?: string;
  value?: string;
}

interface Statement {
  type: string;
  source?: { value: string; start: number; end: number } | null;
  specifiers?: { type: string; imported?: Name; exported?: Name; local: Name }[];
  declaration?: unknown;
  attributes?: unknown[];
}

/** A specifier, with each name that is taken from it and the name under which that is exported. */
type Load = [specifier: string, names: [imported: string, exported: string][]];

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

const textOf = (name: Name | undefined): string => name?.name ?? name?.value ?? '';

function exportNamesOf({ type, specifiers = [], attributes }: Statement): string[] {
  if (attributes?.length) return [];
  const names = specifiers.map((one) => {
    if (one.type === 'ImportDefaultSpecifier') return { name: 'default' };
    return type === 'ExportNamedDeclaration' ? one.local : one.imported;
  });
  // A namespace has all of the barrel's names.
  return names.includes(undefined) ? [] : names.map(textOf);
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

/** Gives undefined if the code does more than import modules and export their names. */
function loadsIn(code: string, parse: Parse): Load[] | undefined {
  const { body } = parse(code);
  const isList = ({ type, declaration }: Statement): boolean => type === 'ExportNamedDeclaration' && !declaration;
  const exportedLocals = body.filter((one) => isList(one) && !one.source).flatMap(({ specifiers = [] }) => specifiers);
  const loads: Load[] = [];
  for (const statement of body) {
    const { type, source, specifiers = [], attributes } = statement;
    if (!(isList(statement) || type === 'ImportDeclaration') || attributes?.length) return undefined;
    if (!source) continue;
    const importedNames = exportNamesOf(statement);
    if (importedNames.length < specifiers.length) return undefined;
    const names = specifiers.flatMap((one, index) =>
      (one.exported ? [one] : exportedLocals.filter(({ local }) => local.name === one.local.name)).map(
        ({ exported }): Load[1][number] => [importedNames[index] ?? '', textOf(exported)],
      ),
    );
    loads.push([source.value, names]);
  }
  return loads;
}

/** Getters keep the bindings live, so a spy is seen. */
function loadCode([specifier, names]: Load): string {
  const getters = names.map(
    ([imported, exported]) => `pass(${JSON.stringify(exported)}, () => from[${JSON.stringify(imported)}]);`,
  );
  return `{ const from = await import(${JSON.stringify(specifier)}); ${getters.join(' ')} }`;
}

/** If the running test is unknown, the barrel is used. */
export function switchCode(
  switched: SwitchedImport,
  mockingTests: readonly string[],
  splitCode: string,
  parse: Parse,
): string {
  const names: Load[1] = switched.exportNames.map((name) => [name, name]);
  // Each module costs every test a request, so the split code gets one of its own only if it must.
  const split = loadsIn(splitCode, parse) ?? [[specifierOf({ ...switched, part: 'split' }), names]];
  return `const test = globalThis.__vitest_worker__?.filepath;
const pass = (name, get) => Object.defineProperty(__vite_ssr_exports__, name, { enumerable: true, get });
if (!test || ${JSON.stringify(mockingTests)}.includes(test)) ${loadCode([switched.specifier, names])}
else { ${split.map(loadCode).join('\n')} }
export {};
`;
}
