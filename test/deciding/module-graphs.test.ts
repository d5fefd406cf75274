import { join } from 'node:path';
import onDemand from '../../src';
import { babel } from '../support/compile';
import { expectSameMeaning, generateGraph, OBSERVE, programFor, SEEDS, withoutTypes } from '../support/module-graph';
import { node, project, write } from '../support/project';

const COMMONJS = [{ plugins: ['@babel/plugin-transform-modules-commonjs'] }];

const OBSERVER = `
  import { readFileSync } from 'node:fs';
  ${OBSERVE}
  const load = (file) => async () => { const module = await import(file); return module.default ?? module; };
  const observations = [];
  for (const files of JSON.parse(readFileSync(0, 'utf8'))) observations.push(await observe(...files.map(load)));
  console.log(JSON.stringify(observations));`;

describe.each([
  ['a named library', 'node_modules/kit', 'kit', { libraryName: 'kit', auto: true }],
  ['a dependency under the catch-all', 'node_modules/kit', 'kit', { auto: true }],
  ["the project's own barrels", 'kit', './kit/index.js', { auto: true }],
])('generated module graphs: %s', (_kind, folder, specifier, options) => {
  test.each(['module', 'commonjs'])('keep their values, identities and order of effects as %s', (type) => {
    const root = project({ 'observe.mjs': OBSERVER });
    const isOwn = folder === 'kit';
    const programs = SEEDS.flatMap((seed) => {
      // Only `require` runs a sheet, and readers of a global are looked for only among the project's own files.
      const { files, names, sideEffects } = generateGraph(seed, { sheets: type === 'commonjs', readers: isOwn });
      const caller = { name: '@babel/register', supportsStaticESM: type === 'module' };
      const compile = (code: string, filename: string, plugins: unknown[]) =>
        babel(withoutTypes(code), {
          filename,
          plugins: plugins as never,
          presets: type === 'commonjs' ? COMMONJS : [],
          caller,
        }).code;
      const library = Object.entries(files).map(([name, code]) => [`${folder}/${name}`, code]);
      const main = Object.entries(programFor(names, specifier));
      const manifests = isOwn
        ? { 'package.json': { name: 'app', type, sideEffects } }
        : { 'package.json': { name: 'app', type }, [`${folder}/package.json`]: { name: 'kit', type, sideEffects } };
      const plain = Object.fromEntries(
        [...library, ...main].map(([name, code]) => [name, compile(code, join(root, name), [])]),
      );

      const sources = write(join(root, `${seed}/source`), {
        ...manifests,
        ...(isOwn ? Object.fromEntries(library) : plain),
      });
      const split = (isOwn ? [...library, ...main] : main).map(([name, code]) => [
        name,
        compile(code, join(sources, name), [[onDemand, options]]),
      ]);
      write(join(root, `${seed}/plain`), { ...manifests, ...plain });
      write(join(root, `${seed}/split`), { ...manifests, ...plain, ...Object.fromEntries(split) });
      return ['plain', 'split'].map((side) => [`./${seed}/${side}/main.js`, `./${seed}/${side}/${folder}/index.js`]);
    });

    const observed = JSON.parse(node(['observe.mjs'], root, { input: JSON.stringify(programs) }));
    const sides = [0, 1].map((side) => observed.filter((_, index) => index % 2 === side));
    expectSameMeaning(SEEDS, sides[0], sides[1]);
  });
});
