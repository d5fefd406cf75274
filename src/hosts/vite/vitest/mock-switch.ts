// A file is transformed once for all tests. So that a test which mocks a barrel does not make the others load it,
//   import { Button } from './ui'
// gets its names from a virtual module that chooses when it runs: the barrel in a test file that mocks it, and
// elsewhere what `export { Button } from './ui'` becomes with the barrel skipped.

import type * as t from '@babel/types';
import { exportNameOf, hasAttributes } from '../../../modules/nodes';
import { readExports } from '../../../modules/read-exports';
import { readImports } from '../../../modules/read-imports';
import { statementsOf } from '../../../modules/scan';
import { keyText } from '../../../rewriting/uses/expression-text';
import { liveExport, RUNNING_TEST } from './internals';

const SPECIFIER_PREFIX = 'virtual:on-demand/';
const ID_PREFIX = `\0${SPECIFIER_PREFIX}`;

export interface SwitchedImport {
  part: 'switch' | 'split';
  importer: string;
  specifier: string;
  exportNames: string[];
}

/** A specifier, with each name that is taken from it and the name under which that is exported. */
type Load = [specifier: string, names: [imported: string, exported: string][]];

/** The id says it all, since Vitest's cache may ask for it without transforming the importer. */
const specifierOf = (switched: SwitchedImport): string =>
  SPECIFIER_PREFIX + Buffer.from(JSON.stringify(switched)).toString('base64url');

export const idOf = (specifier: string): string | undefined =>
  specifier.startsWith(SPECIFIER_PREFIX) ? `\0${specifier}` : specifier.startsWith(ID_PREFIX) ? specifier : undefined;

export function switchedImportOf(id: string | undefined): SwitchedImport | undefined {
  if (!id?.startsWith(ID_PREFIX)) return undefined;
  return JSON.parse(Buffer.from(id.slice(ID_PREFIX.length), 'base64url').toString()) as SwitchedImport;
}

function exportNamesOf(statement: t.ImportDeclaration | t.ExportNamedDeclaration): string[] {
  // A namespace has all of the barrel's names.
  if (hasAttributes(statement) || statement.specifiers.some(({ type }) => type.includes('Namespace'))) return [];
  return statement.specifiers.map(exportNameOf);
}

/** Points the named imports from `specifiers` at their switches. */
export function withSwitches(
  code: string,
  importer: string,
  specifiers: ReadonlySet<string>,
): { code: string; map: object } | undefined {
  const MagicString = require('magic-string') as typeof import('magic-string').default;
  const text = new MagicString(code);
  // Another use in this file may keep a package's entry, which can be a second copy beside the split modules.
  const isLoadedAnyway = (specifier: string): boolean =>
    !specifier.startsWith('.') &&
    [`'`, `"`, '`'].flatMap((quote) => code.split(quote + specifier + quote).slice(1)).length > 1;
  for (const statement of statementsOf(code, '.js')) {
    if (statement.type !== 'ImportDeclaration' && statement.type !== 'ExportNamedDeclaration') continue;
    const { source } = statement;
    if (!source || !specifiers.has(source.value)) continue;
    const exportNames = [...new Set(exportNamesOf(statement))];
    if (!exportNames.length || isLoadedAnyway(source.value)) continue;
    const specifier = specifierOf({ part: 'switch', importer, specifier: source.value, exportNames });
    text.update(source.start ?? 0, source.end ?? 0, JSON.stringify(specifier));
  }
  return text.hasChanged() ? { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) } : undefined;
}

export const reexportCode = ({ specifier, exportNames }: SwitchedImport): string =>
  `export { ${exportNames.map(keyText).join(', ')} } from ${JSON.stringify(specifier)};\n`;

/** Gives undefined if the code does more than import modules and export their names. */
function loadsIn(code: string): Load[] | undefined {
  const { exports, stars, hasOwnCode, rewritesExports } = readExports(code, '.js');
  const loads = new Map(readImports(code, '.js').map(({ source }): Load => [source, []]));
  for (const [exported, value] of exports) {
    if (value === 'own' || value.imported.kind === 'namespace') return undefined;
    loads.get(value.source)?.push([value.imported.kind === 'named' ? value.imported.name : 'default', exported]);
  }
  return hasOwnCode || rewritesExports || stars.length ? undefined : [...loads];
}

export function switchCode(switched: SwitchedImport, mockingTests: readonly string[], splitCode: string): string {
  const { specifier, exportNames } = switched;
  const localOf = (name: string): string => `export${exportNames.indexOf(name)}`;
  const loadCode = ([source, taken]: Load): string => {
    const lines = taken.map(([imported, name]) => liveExport(name, localOf(name), `from[${JSON.stringify(imported)}]`));
    return `{ const from = await import(${JSON.stringify(source)}); ${lines.join(' ')} }`;
  };
  const names: Load[1] = exportNames.map((name) => [name, name]);
  // Each module costs every test a request, so the split code gets one of its own only if it must.
  const split = loadsIn(splitCode) ?? [[specifierOf({ ...switched, part: 'split' }), names]];
  return `let ${exportNames.map(localOf).join(', ')};
export { ${exportNames.map((name) => `${localOf(name)} as ${keyText(name)}`).join(', ')} };
const test = ${RUNNING_TEST};
if (!test || ${JSON.stringify(mockingTests)}.includes(test)) ${loadCode([specifier, names])}
else { ${split.map(loadCode).join('\n')} }
`;
}
