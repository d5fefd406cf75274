import { join } from 'node:path';
import onDemand from '../../src';
import { babel } from '../support/compile';
import { generateGraph } from '../support/module-graph';
import { node, project, write } from '../support/project';

const SEED = Number(process.env.SEED ?? 1);
const GRAPHS = Number(process.env.GRAPHS ?? 40);
const COMMONJS = [{ plugins: ['@babel/plugin-transform-modules-commonjs'] }];

/** Loads each program, then its barrel, and tells what can be observed of both. */
const OBSERVER = `
  import { readFileSync } from 'node:fs';
  const observations = [];
  for (const [main, barrel] of JSON.parse(readFileSync(0, 'utf8'))) {
    Object.assign(globalThis, { effects: [], loaded: [] });
    const load = async (file) => { const module = await import(file); return module.default ?? module; };
    try {
      const { values } = await load(main);
      const seen = { effects: [...effects], loaded: loaded.length };
      const all = await load(barrel);
      const describe = (value) => [value.name, Object.getPrototypeOf(value).name, value.related().map(({ name }) => name)];
      seen.values = Object.entries(values).map(([name, value]) => [name, value === all[name], describe(value)]);
      seen.all = Object.keys(all).sort().map((name) => describe(all[name]));
      observations.push(seen);
    } catch (error) {
      observations.push({ error: error.message });
    }
  }
  console.log(JSON.stringify(observations));`;

describe.each([
  ['a named library', 'node_modules/kit', 'kit', { libraryName: 'kit', auto: true }],
  ['a dependency under the catch-all', 'node_modules/kit', 'kit', { auto: true }],
  ["the project's own barrels", 'kit', './kit/index.js', { auto: true }],
])('generated module graphs: %s', (_kind, folder, specifier, options) => {
  test.each(['module', 'commonjs'])('keep their values, identities and order of effects as %s', (type) => {
    const root = project({ 'observe.mjs': OBSERVER });
    const isOwn = folder === 'kit';
    const seeds = Array.from({ length: GRAPHS }, (_, index) => SEED * 1_000_000 + index);

    const programs = seeds.flatMap((seed) => {
      const { files, names, sideEffects } = generateGraph(seed);
      const compile = (code: string, filename: string, plugins: unknown[]) =>
        babel(code, {
          filename,
          plugins: plugins as never,
          presets: type === 'commonjs' ? COMMONJS : [],
          caller: { name: '@babel/register', supportsStaticESM: type === 'module' },
        }).code;
      const library = Object.entries(files).map(([name, code]) => [`${folder}/${name}`, code]);
      const main = ['main.js', `import { ${names} } from '${specifier}'; export const values = { ${names} };`];
      const manifests = isOwn
        ? { 'package.json': { name: 'app', type, sideEffects } }
        : { 'package.json': { name: 'app', type }, [`${folder}/package.json`]: { name: 'kit', type, sideEffects } };
      const plain = Object.fromEntries(
        [...library, main].map(([name, code]) => [
          name,
          type === 'module' ? code : compile(code, join(root, name), []),
        ]),
      );

      const sources = write(join(root, `${seed}/source`), {
        ...manifests,
        ...(isOwn ? Object.fromEntries(library) : plain),
      });
      const split = (isOwn ? [...library, main] : [main]).map(([name, code]) => [
        name,
        compile(code, join(sources, name), [[onDemand, options]]),
      ]);
      write(join(root, `${seed}/plain`), { ...manifests, ...plain });
      write(join(root, `${seed}/split`), { ...manifests, ...plain, ...Object.fromEntries(split) });
      return ['plain', 'split'].map((side) => [`./${seed}/${side}/main.js`, `./${seed}/${side}/${folder}/index.js`]);
    });

    const observed = JSON.parse(node(['observe.mjs'], root, { input: JSON.stringify(programs) }));
    const working = seeds
      .map((seed, index) => ({ seed, plain: observed[2 * index], split: observed[2 * index + 1] }))
      .filter(({ plain }) => !plain.error);
    for (const { seed, plain, split } of working)
      expect({ seed, ...split, loaded: 0 }).toEqual({ seed, ...plain, loaded: 0 });
    // Staying on every barrel would pass too, so a fair share has to load less.
    expect(working.filter(({ plain, split }) => split.loaded < plain.loaded).length).toBeGreaterThan(GRAPHS / 4);
  });
});
