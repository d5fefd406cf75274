import { dirname, join } from 'node:path';
import { entriesOf } from './real-fs';

const namesByRoots = new Map<string, ReadonlySet<string>>();

/** `prefix` is the path from the `__mocks__` folder, once the walk is inside one. */
function addNames(directory: string, prefix: string | undefined, names: Set<string>): void {
  for (const entry of entriesOf(directory)) {
    const { name } = entry;
    if (!entry.isDirectory()) {
      if (prefix === undefined) continue;
      const specifier = prefix + name.replace(/\.\w+$/, '');
      names.add(specifier).add(specifier.replace(/\/index$/, ''));
    } else if (!/^(?:node_modules|\.git|\.hg|\.sl)$/.test(name)) {
      const inner = prefix === undefined ? (name === '__mocks__' ? '' : undefined) : `${prefix}${name}/`;
      addNames(join(directory, name), inner, names);
    }
  }
}

/**
 * The specifiers that Jest mocks with no call: `lib` for a file `__mocks__/lib.js` at any depth under its roots.
 * Where the roots are only guessed, the folders above them are tried too.
 */
export function manualMockNames(roots: readonly string[], areGuessed: boolean): ReadonlySet<string> {
  const key = [areGuessed, ...roots].join('\0');
  const known = namesByRoots.get(key);
  if (known) return known;
  const names = new Set<string>();
  for (const root of roots) {
    addNames(root, /[\\/]__mocks__$/.test(root) ? '' : undefined, names);
    for (let above = root; areGuessed && above !== dirname(above); above = dirname(above))
      addNames(join(dirname(above), '__mocks__'), '', names);
  }
  namesByRoots.set(key, names);
  return names;
}

export const forgetManualMocks = (): void => namesByRoots.clear();
