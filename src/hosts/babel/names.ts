import type { Scope } from '@babel/traverse';

/**
 * Gives the names that `generateUid` would, without its cost on Babel 7, where it counts up from 1 for each name
 * that differs from others only in its trailing digits.
 */
export function nameGenerator(scope: Scope): (hint: string) => string {
  // Babel 8 remembers where it was, and throws if `references` is read.
  if (!Object.prototype.hasOwnProperty.call(scope, 'references')) return (hint) => scope.generateUid(hint);
  const lastNumbers = new Map<string, number>();
  const isTaken = (name: string): boolean =>
    scope.hasReference(name) || scope.hasGlobal(name) || scope.hasOwnBinding(name) || scope.hasLabel(name);

  return (hint) => {
    const stem = /^([a-z]\w*?)\d*$/i.exec(hint)?.[1];
    if (stem === undefined) return scope.generateUid(hint);
    let name = `_${stem}`;
    if (isTaken(name)) {
      let number = lastNumbers.get(stem);
      if (number === undefined) {
        // Its first suffixes are irregular: 2 to 9, then 0 and 1.
        name = scope.generateUid(hint);
        if (name.length > stem.length + 2) lastNumbers.set(stem, Number(name.slice(stem.length + 1)));
        return name;
      }
      do name = `_${stem}${++number}`;
      while (isTaken(name));
      lastNumbers.set(stem, number);
    }
    scope.references[name] = scope.uids[name] = true;
    return name;
  };
}
