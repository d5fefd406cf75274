import { stronglyConnected } from '../../project/cycles';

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
export function countReachable(
  starts: readonly (readonly string[])[],
  importsOf: (file: string) => readonly string[],
): number[] {
  const imports = new Map<string, readonly string[]>();
  const remembered = (file: string): readonly string[] => imports.set(file, importsOf(file)).get(file) ?? [];
  // Dependencies come first.
  const components = [...stronglyConnected(starts.flat(), remembered)];
  const offsets = new Map(components.flatMap((files, index) => files.map((file) => [file, index * WORDS] as const)));
  const offsetOf = (file: string): number => offsets.get(file) ?? 0;
  const ordered = components.flat();
  const union = components.length * WORDS;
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
      for (const imported of imports.get(module) ?? []) if (offsetOf(imported) !== own) add(own, offsetOf(imported));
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
