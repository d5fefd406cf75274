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
 * time or later, in cycles too. Those that log a side effect are listed in `sideEffects`. Some have odd names, import
 * a sheet, or import a barrel for a comment or a type alone, and some barrels run code.
 *
 * A sheet holds a script, which logs when it loads. With `readers`, modules keep a global that the effects set.
 */
export function generateGraph(seed: number, { sheets = false, readers = false } = {}) {
  const { below, shuffled, chance } = randomFrom(seed);
  const [cyclic, throughBarrels, withEffects] = [chance(0.6), chance(0.4), chance(0.5)];
  const [withSheets, withIdleImports, withCode] = [chance(0.3) && sheets, chance(0.3), chance(0.2)];
  const modules = Array.from({ length: 3 + below(5) }, (_, index) => ({
    index,
    file: `m${index}.js`,
    barrel: ['index.js', 'left.js', 'right.js'][below(3)],
    form: ['star', 'named', 'renamed', 'import-then-export', 'default'][below(5)],
    hasEffect: withEffects && chance(0.35),
    hasSheet: chance(0.4) && withSheets,
    reads: chance(0.3) && readers,
    name: `${['C', 'C', '$C', 'Größe', '_'][below(5)]}${index}`,
  }));
  type Module = (typeof modules)[number];
  const publicName = ({ form, index, name }: Module) => (form === 'renamed' ? `Renamed${index}` : name);
  const files: Record<string, string> = {};

  for (const module of modules) {
    const { index, name } = module;
    const others = shuffled(modules.filter((other) => other !== module && (cyclic || other.index < index)));
    const imports = others.slice(0, below(3)).map((other) => ({ other, isEager: other.index < index && chance(0.6) }));
    const lines = imports.map(({ other }) =>
      throughBarrels && chance(0.5)
        ? `import { ${publicName(other)} as D${other.index} } from './${chance(0.5) ? other.barrel : 'index.js'}';`
        : `import { ${other.name} as D${other.index} } from './${other.file}';`,
    );
    const idle = publicName(modules[below(modules.length)]);
    if (withIdleImports && chance(0.3))
      lines.push(
        chance(0.5)
          ? `import { ${idle} as Idle } from './index.js';\n/** @param {Idle} a */`
          : `import { type ${idle} as Idle } from './index.js';`,
      );
    if (module.hasSheet) {
      lines.splice(below(lines.length + 1), 0, `import './m${index}.css';`);
      files[`m${index}.css`] = `globalThis.effects.push('sheet ${index}');`;
    }
    const [parent, ...captured] = imports.filter(({ isEager }) => isEager).map(({ other }) => `D${other.index}`);
    files[module.file] = [
      ...lines,
      `globalThis.loaded.push(${index});`,
      `const captured = [${captured}];`,
      module.reads ? `captured.push({ name: 'mode ' + globalThis.mode });` : '',
      `export class ${name} ${parent ? `extends ${parent}` : ''} {`,
      `  static related() { return [...captured, ${imports.map(({ other }) => `D${other.index}`)}]; }`,
      '}',
      module.form === 'default' ? `export default ${name};` : '',
      module.hasEffect ? `globalThis.effects.push(${index}); globalThis.mode = ${index};` : '',
    ].join('\n');
  }

  const reExport = (module: Module) => {
    const [name, from] = [module.name, `from './${module.file}';`];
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

  const used = shuffled(modules).slice(0, 1 + below(3));
  // A barrel that is not on the way to a name is a module like any other, and is taken at its word.
  for (const barrel of [...new Set(['index.js', used[0].barrel])].filter(() => withCode && chance(0.5))) {
    const { name, file } = modules[below(modules.length)];
    const change = `import { ${name} as Changed } from './${file}';\n[Changed].forEach((one) => { one.tag = '${barrel}'; });`;
    files[barrel] += `\n${chance(0.5) ? change : `globalThis.effects.push('${barrel}');`}`;
  }

  const effects = modules
    .filter(({ hasEffect }) => hasEffect)
    .map(({ file }) => file)
    .concat(withSheets ? ['*.css'] : []);

  return { files, names: used.map(publicName), sideEffects: effects.length ? effects : false };
}

/** A program that takes the last of several names from the barrel in a second file. */
export function programFor(names: string[], specifier: string): Record<string, string> {
  const [own, later] = names.length > 1 ? [names.slice(0, -1), names.slice(-1)] : [names, []];
  const taking = (some: string[]) => (some.length ? `import { ${some} } from '${specifier}';` : '');
  return {
    'main.js': `${taking(own)} import { later } from './later.js'; export const values = { ${own}, ...later };`,
    'later.js': `${taking(later)} export const later = { ${later} };`,
  };
}

/** As a compiler does that keeps `import { type A } from './index'` as an import of nothing. */
export const withoutTypes = (code: string) => code.replace(/import \{ type [^}]*\}/g, 'import {}');

/** The text of a function that loads a program, then its barrel, and tells what can be observed of both. */
export const OBSERVE = `async function observe(loadMain, loadBarrel) {
  Object.assign(globalThis, { effects: [], loaded: [], mode: 'unset' });
  try {
    const { values } = await loadMain();
    const describe = (value) => [value.name, value.tag, Object.getPrototypeOf(value).name, value.related().map(({ name }) => name)];
    const seen = { effects: [...effects], loaded: loaded.length, values: Object.values(values).map(describe) };
    const all = await loadBarrel();
    seen.areSame = Object.entries(values).map(([name, value]) => value === all[name]);
    seen.all = Object.keys(all).sort().map((name) => describe(all[name]));
    return seen;
  } catch (error) {
    return { error: error.message };
  }
}`;

/** Holds each program that works to what it gave without the plugin. Staying on every barrel would pass too, so some have to load less. */
export function expectSameMeaning(seeds: number[], plain, split, savingShare = 1 / 5) {
  const working = seeds
    .map((seed, at) => ({ seed, plain: plain[at], split: split[at] }))
    .filter((one) => !one.plain.error);
  const meaningOf = (observed: object) => JSON.stringify({ ...observed, loaded: 0 });
  const differing = working.filter((one) => meaningOf(one.split) !== meaningOf(one.plain));
  expect(differing.map((one) => `seed ${one.seed}: ${meaningOf(one.split)}, not ${meaningOf(one.plain)}`)).toEqual([]);
  expect(working.filter((one) => one.split.loaded < one.plain.loaded).length).toBeGreaterThan(
    seeds.length * savingShare,
  );
}

const SEED = Number(process.env.SEED ?? 1);
export const SEEDS = Array.from({ length: Number(process.env.GRAPHS ?? 40) }, (_, index) => SEED * 1_000_000 + index);
