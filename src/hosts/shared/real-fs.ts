const fs = require('node:fs') as typeof import('node:fs');
const members = fs as unknown as Record<string, unknown>;
const ORIGINALS =
  'appendFile close exists fstat link lstat mkdir open read readdir readFile readlink realpath rename rm stat write writeFile'
    .split(' ')
    .map((name) => [`${name}Sync`, members[`${name}Sync`]] as const);

/** Tests share `fs` with us. After `jest.spyOn(fs, 'readFileSync')`, we must neither read the spy's answers nor call it. */
export function withRealFs<Result>(action: () => Result): Result {
  const replaced = ORIGINALS.filter(([name, original]) => members[name] !== original);
  const spies = replaced.map(([name]) => [name, members[name]] as const);
  for (const [name, original] of replaced) Reflect.set(fs, name, original);
  try {
    return action();
  } finally {
    for (const [name, spy] of spies) Reflect.set(fs, name, spy);
  }
}
