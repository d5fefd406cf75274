// Wherever our strict resolver names a file, the real one has to name the same. `SEED` and `LAYOUTS` choose the cases.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from '../../src/project/project';
import {
  bundlerResolverOptions,
  NODE_COMMONJS,
  NODE_ESM,
  type ResolverOptions,
} from '../../src/resolve/resolver-options';
import { randomFrom } from '../support/module-graph';
import { drive, link, prepared, project, write, type Files } from '../support/project';

const SEED = Number(process.env.SEED ?? 1);
const LAYOUTS = Number(process.env.LAYOUTS ?? 60);

const FILES = [
  'index.js',
  'index.json',
  'index.ts',
  'a',
  'b.js',
  'b.json',
  'b.mjs',
  'c.ts',
  'c.json',
  'c/index.js',
].concat(['lib.js', 'lib/index.js', 'lib/index.mjs', 'lib/a.js', 'lib/b.js', 'lib/b/index.js', 'web.js', 'x.css.js']);
const PATHS = [
  'index',
  'index.js',
  'a',
  'a.js',
  'b',
  'b.js',
  'c',
  'c/',
  'lib',
  'lib/',
  'lib/index.js',
  'lib/index',
].concat(['lib/a', 'lib/a.js', 'lib/b', 'lib/b.js', 'web.js', 'x.css']);
const CONDITIONS = ['node', 'node-addons', 'browser', 'import', 'require', 'module', 'default', 'other'];
const PACKAGES = [
  'node_modules/kit',
  'app/node_modules/kit',
  'app/src/kit',
  'store/linked',
  'node_modules/util',
  'app',
];
const IMPORTERS = ['app/src', 'node_modules/kit', 'node_modules/kit/lib', 'store/linked'];

function layout(seed: number, root: string) {
  const { below, chance } = randomFrom(seed);
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const some = <Item>(most: number, make: () => Item) => Array.from({ length: 1 + below(most) }, make);
  const map = (key: () => string, value: () => unknown) => Object.fromEntries(some(4, () => [key(), value()]));
  const target = (star: boolean, depth = 0): unknown => {
    if (depth < 2 && chance(0.35))
      return map(
        () => pick(CONDITIONS),
        () => target(star, depth + 1),
      );
    if (depth < 2 && chance(0.15)) return some(2, () => target(star, depth + 1));
    if (chance(0.15)) return pick([null, 'b.js', '../kit/b.js', 'kit', './lib/../b.js', './lib/']);
    return star ? pick(['./*', './*.js', './lib/*', './lib/*.js']) : `./${pick(PATHS)}`;
  };
  const subpaths = (keys: string[]) =>
    Object.fromEntries(some(4, () => pick(keys)).map((key) => [key, target(key.includes('*'))]));
  const path = () => pick(['./', './', '']) + pick(PATHS);
  const manifest = (name: string) => ({
    name,
    ...(chance(0.5) && { main: pick([path(), path(), '.', './']) }),
    ...(chance(0.3) && { module: path() }),
    ...(chance(0.4) && {
      browser: chance(0.2)
        ? path()
        : map(
            () => (chance(0.2) ? pick(['kit', 'util']) : path()),
            () => pick([path(), './web.js', 'linked', false]),
          ),
    }),
    ...(chance(0.35) && {
      exports: chance(0.2) ? target(false) : subpaths(['.', '.', './a', './b', './*', './lib/*', './*.js', './lib/']),
    }),
    ...(chance(0.4) && { imports: subpaths(['#a', '#b', '#x/*']) }),
  });

  const files: Files = { 'package.json': {} };
  for (const folder of PACKAGES.filter(() => chance(0.7))) {
    for (const file of FILES) if (chance(0.55)) files[`${folder}/${file}`] = '';
    if (chance(0.85)) files[`${folder}/package.json`] = manifest(folder.split('/').pop());
    if (chance(0.15)) files[`${folder}/lib/package.json`] = { main: pick(['a.js', 'b', '../web.js']) };
    if (chance(0.1)) files[`${folder}.js`] = '';
  }
  write(root, files);
  for (const importer of IMPORTERS) mkdirSync(join(root, importer), { recursive: true });
  link(join(root, 'store/linked'), join(root, 'node_modules/linked'));
  const specifier = () =>
    chance(0.3)
      ? pick(['kit', 'linked', 'app', 'util', '#a', '#b', '#x/b', '#x/b.js', '.', '..', './'])
      : `${pick(['.', '..', 'kit', 'kit', 'linked', 'app'])}/${pick(PATHS)}`;
  return Array.from({ length: 80 }, () => [specifier(), join(root, pick(IMPORTERS))]);
}

const root = project();
const questions = Array.from({ length: LAYOUTS }, (_, index) => SEED * 1_000_000 + index).flatMap((seed) =>
  layout(seed, join(root, String(seed))),
);
const BROWSER = bundlerResolverOptions('browser');
const EXTENSIONS = ['.ts', '.mjs', '.js', '.json'];

test.each<[string, ResolverOptions, object?]>([
  ['require', NODE_COMMONJS],
  ['import', NODE_ESM],
  ['webpack for the browser', { ...BROWSER, extensions: EXTENSIONS }],
  [
    'webpack with more module folders',
    { ...bundlerResolverOptions('node'), extensions: EXTENSIONS, modules: ['src', 'node_modules'] },
  ],
  ['webpack with extensions that we cannot see', BROWSER, { extensions: EXTENSIONS }],
  ['webpack with those in another order', BROWSER, { extensions: ['.js', '.json', '.mjs', '.ts'] }],
])('%s', (host, options, unseen = {}) => {
  const real = drive(
    'resolve.cjs',
    { host, options: { ...options, ...unseen }, questions },
    prepared('test/packages/hosts'),
  );
  const { strict } = new Project().graphFor(options).resolver;
  const answers = questions.map(([specifier, directory], index) => ({
    specifier,
    directory,
    ours: strict.resolve(specifier, directory),
    real: real[index],
  }));
  // We take it that the program works: a path that fails here needs a host with more extensions, or a fuller spelling.
  const needsOtherHost = (specifier: string, file: unknown) =>
    host === 'import' || specifier.startsWith('#') || /\.(ts|mjs)$/.test(String(file));
  const answered = answers.filter(
    ({ specifier, ours, real }) => ours !== undefined && !(real === null && needsOtherHost(specifier, ours)),
  );
  expect(answered.filter(({ ours, real }) => ours !== real).slice(0, 6)).toEqual([]);
  expect(answered.length).toBeGreaterThan(0.6 * answers.filter(({ real }) => real !== null).length);
});
