import type { BundledEntry } from '../bundled-entries';
import { count, type Palette } from '../terminal';
import { indent } from './layout';

export function bundledEntryLines({ bytes, names, rule }: BundledEntry, { bold, dim }: Palette): string[] {
  const fields = Object.entries(rule).map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  return [
    `${bold(rule.libraryName)} is one bundle of ${Math.ceil(bytes / 1000)} kB, with a module per name beside it. For the ${count(names.length, 'name')} in use, add to "libraries":`,
    ...indent([`{ ${fields.join(', ')} }`]),
    dim('Those modules are a second copy of the code, so state that is set through the bundle does not reach them.'),
  ];
}
