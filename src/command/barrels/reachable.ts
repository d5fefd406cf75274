/** For each module, by number, the modules that it imports. */
export type Graph = readonly (readonly number[])[];

interface Components {
  /** The number of each module's component. A component imports only those with lower numbers. */
  componentOf: Int32Array;
  /** The modules, in the order of their components. */
  ordered: number[];
}

/** Tarjan's strongly connected components, without recursion, since a chain of imports may be very long. */
function componentsOf(graph: Graph): Components {
  const componentOf = new Int32Array(graph.length).fill(-1);
  const visitOrder = new Int32Array(graph.length);
  const ordered: number[] = [];
  const open: number[] = [];
  let [visits, components] = [0, 0];
  const enter = (module: number): { module: number; next: number; lowest: number } => {
    open.push(module);
    return { module, next: 0, lowest: (visitOrder[module] = ++visits) };
  };
  for (let root = 0; root < graph.length; root++) {
    const path = visitOrder[root] ? [] : [enter(root)];
    for (let top = path[0]; top; top = path[path.length - 1]) {
      const imported = graph[top.module]?.[top.next++];
      if (imported !== undefined) {
        if (!visitOrder[imported]) path.push(enter(imported));
        else if (componentOf[imported] === -1) top.lowest = Math.min(top.lowest, visitOrder[imported] ?? 0);
        continue;
      }
      path.pop();
      const parent = path[path.length - 1];
      if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
      if (top.lowest !== visitOrder[top.module]) continue;
      for (const member of open.splice(open.lastIndexOf(top.module))) {
        componentOf[member] = components;
        ordered.push(member);
      }
      components++;
    }
  }
  return { componentOf, ordered };
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const WORDS = 64;

/**
 * For each list of modules, the number of modules that importing them loads. A walk for each list would be too slow
 * in a large project. So each component gets a set of bits instead, for 2,048 modules at a time to bound the memory.
 */
export function countReachable(graph: Graph, starts: readonly (readonly number[])[]): number[] {
  const { componentOf, ordered } = componentsOf(graph);
  const offsetOf = (module: number): number => (componentOf[module] ?? 0) * WORDS;
  const union = graph.length * WORDS;
  const bits = new Int32Array(union + WORDS);
  const add = (to: number, from: number): void => {
    for (let word = 0; word < WORDS; word++) bits[to + word] = (bits[to + word] ?? 0) | (bits[from + word] ?? 0);
  };
  const counts = starts.map(() => 0);
  for (let first = 0; first < ordered.length; first += WORDS * 32) {
    bits.fill(0);
    // The modules that come earlier import none of this range, unless they share a component with one of it.
    ordered.slice(first).forEach((module, bit) => {
      const own = offsetOf(module);
      if (bit < WORDS * 32) bits[own + (bit >> 5)] = (bits[own + (bit >> 5)] ?? 0) | (1 << (bit & 31));
      for (const imported of graph[module] ?? []) if (offsetOf(imported) !== own) add(own, offsetOf(imported));
    });
    starts.forEach((modules, index) => {
      bits.fill(0, union);
      for (const module of modules) add(union, offsetOf(module));
      let count = counts[index] ?? 0;
      for (let word = 0; word < WORDS; word++) count += countBits(bits[union + word] ?? 0);
      counts[index] = count;
    });
  }
  return counts;
}
