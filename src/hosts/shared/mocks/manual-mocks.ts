import { sep } from 'node:path';

/** The packages that a file stands for: `kit/index` and `kit` for `src/__mocks__/kit/index.js`. None for any other file. */
export function manualMockNames(file: string): string[] {
  const [, ...inside] = file.split(`${sep}__mocks__${sep}`);
  const name = inside
    .pop()
    ?.split(sep)
    .join('/')
    .replace(/\.\w+$/, '');
  return name === undefined ? [] : [...new Set([name, name.replace(/\/index$/, '')])];
}
