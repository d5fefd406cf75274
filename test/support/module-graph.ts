/** A small seeded generator (mulberry32), so that a failure can be run again. */
export function randomFrom(seed: number) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count: number) => Math.floor(next() * count);
  const shuffled = <Item>(items: Item[]) =>
    items
      .map((item) => ({ item, key: next() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  return { below, shuffled, chance: (share: number) => next() < share };
}

/**
 * A library of classes behind two levels of barrels. Modules import each other directly or through a barrel, at load
 * time or later, in cycles too. Those that log a side effect are listed in `sideEffects`.
 */
export function generateGraph(seed: number) {
  const { below, shuffled, chance } = randomFrom(seed);
  const [cyclic, throughBarrels, withEffects] = [chance(0.6), chance(0.4), chance(0.5)];
  const modules = Array.from({ length: 3 + below(5) }, (_, index) => ({
    index,
    file: `m${index}.js`,
    barrel: ['index.js', 'left.js', 'right.js'][below(3)],
    form: ['star', 'named', 'renamed', 'import-then-export', 'default'][below(5)],
    hasEffect: withEffects && chance(0.35),
  }));
  type Module = (typeof modules)[number];
  const publicName = ({ form, index }: Module) => (form === 'renamed' ? `Renamed${index}` : `C${index}`);
  const files: Record<string, string> = {};

  for (const module of modules) {
    const { index } = module;
    const others = shuffled(modules.filter((other) => other !== module && (cyclic || other.index < index)));
    const imports = others.slice(0, below(3)).map((other) => ({ other, isEager: other.index < index && chance(0.6) }));
    const lines = imports.map(({ other }) =>
      throughBarrels && chance(0.5)
        ? `import { ${publicName(other)} as D${other.index} } from './${chance(0.5) ? other.barrel : 'index.js'}';`
        : `import { C${other.index} as D${other.index} } from './${other.file}';`,
    );
    const [parent, ...captured] = imports.filter(({ isEager }) => isEager).map(({ other }) => `D${other.index}`);
    files[module.file] = [
      ...lines,
      `globalThis.loaded.push(${index});`,
      `const captured = [${captured}];`,
      `export class C${index} ${parent ? `extends ${parent}` : ''} {`,
      `  static related() { return [...captured, ${imports.map(({ other }) => `D${other.index}`)}]; }`,
      '}',
      module.form === 'default' ? `export default C${index};` : '',
      module.hasEffect ? `globalThis.effects.push(${index});` : '',
    ].join('\n');
  }

  const reExport = (module: Module) => {
    const [name, from] = [`C${module.index}`, `from './${module.file}';`];
    return {
      star: `export * ${from}`,
      named: `export { ${name} } ${from}`,
      renamed: `export { ${name} as ${publicName(module)} } ${from}`,
      'import-then-export': `import { ${name} } ${from}\nexport { ${name} };`,
      default: `export { default as ${name} } ${from}`,
    }[module.form];
  };
  const membersOf = (barrel: string) => modules.filter((module) => module.barrel === barrel);
  const inner = ['left.js', 'right.js'].filter((barrel) => membersOf(barrel).length);
  for (const barrel of inner) files[barrel] = shuffled(membersOf(barrel).map(reExport)).join('\n');
  const fromInner = inner.map((barrel) =>
    chance(0.6)
      ? `export * from './${barrel}';`
      : `export { ${membersOf(barrel).map(publicName)} } from './${barrel}';`,
  );
  files['index.js'] = shuffled([...membersOf('index.js').map(reExport), ...fromInner]).join('\n');

  const effects = modules.filter(({ hasEffect }) => hasEffect).map(({ file }) => file);
  const names = shuffled(modules.map(publicName)).slice(0, 1 + below(2));
  return { files, names, sideEffects: effects.length ? effects : false };
}
