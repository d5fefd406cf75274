/**
 * Tarjan's algorithm, without recursion, since a chain of imports can be deeper than the stack. Gives the groups of
 * modules that all reach each other, dependencies first. A module that is in no cycle is a group of one.
 */
export function* stronglyConnected(
  starts: Iterable<string>,
  importsOf: (file: string) => readonly string[],
): Generator<string[]> {
  const stack: string[] = [];
  const indexes = new Map<string, number>();
  const path: { index: number; lowest: number; pending: string[] }[] = [];
  const enter = (file: string): void => {
    const index = stack.push(file) - 1;
    indexes.set(file, index);
    path.push({ index, lowest: index, pending: [...importsOf(file)].reverse() });
  };

  for (const start of starts) {
    if (!indexes.has(start)) enter(start);
    for (let current = path[path.length - 1]; current; current = path[path.length - 1]) {
      const next = current.pending.pop();
      if (next !== undefined) {
        const index = indexes.get(next);
        if (index === undefined) enter(next);
        else current.lowest = Math.min(current.lowest, index);
        continue;
      }
      path.pop();
      const parent = path[path.length - 1];
      if (parent && current.lowest < current.index) parent.lowest = Math.min(parent.lowest, current.lowest);
      else {
        const members = stack.splice(current.index);
        for (const member of members) indexes.set(member, Infinity);
        yield members;
      }
    }
  }
}

/** The import cycles that lie within a set of modules. */
export function cyclesAmong(files: readonly string[], importsOf: (file: string) => readonly string[]): string[][] {
  const members = new Set(files);
  const groups = stronglyConnected(files, (file) => importsOf(file).filter((next) => members.has(next)));
  return [...groups].filter((group) => group.length > 1);
}
