import { join } from 'node:path';
import { installed, link, node, prepared, project, ROOT, type Files } from './project';

export const UNUSED = "console.log('unused'); export default 'Unused';";

/** A package with an ES build in es/ and a CommonJS build in lib/. Its entry prints "unused". */
export const kit = (name = 'kit', manifest = {}, folder?: string) =>
  installed(
    name,
    { main: 'lib/index.js', module: 'es/index.js', sideEffects: false, ...manifest },
    {
      'es/index.js': "export { default as Button } from './button'; export { default as Unused } from './unused';",
      'es/button/index.js': `export default () => '${name} Button';`,
      'es/unused.js': UNUSED,
      'lib/index.js': "exports.Button = require('./button'); exports.Unused = require('./unused');",
      'lib/button/index.js': `module.exports = () => '${name} Button';`,
      'lib/unused.js': "console.log('unused'); module.exports = 'Unused';",
    },
    folder,
  );

/** The project's own barrel, which prints "unused". */
export const ui = (folder = 'ui') => ({
  [`${folder}/index.js`]: "export * from './forms/index.js'; export { default as Unused } from './unused.js';",
  [`${folder}/forms/index.js`]: "export { default as Button } from './button.js';",
  [`${folder}/forms/button.js`]: "export default () => 'own Button';",
  [`${folder}/unused.js`]: UNUSED,
});

export const using = (specifier: string) => `import { Button } from '${specifier}';\nconsole.log(Button());`;

export const configFile = (options: object | string, settings = '') => ({
  'config.cjs': `module.exports = (api, onDemand) => {
    const ours = onDemand(${typeof options === 'string' ? options : JSON.stringify(options)});
    return { plugins: [ours], ${settings} };
  };`,
});

export interface Case {
  /** Default: `kit`, with `auto`. */
  options?: object | string;
  /** The bundler's settings as source text, in which `api` is the bundler and `ours` the plugin. */
  settings?: string;
  /** Added to a project in which main.js prints `Button()` from the package `kit`. */
  files?: Files;
  links?: Record<string, string>;
  /** What the output prints; with `edits`, for each build. */
  prints: string | string[];
  /** Each is followed by another build: by a new compiler, or under `watches` by the watcher. `{ linkTo }` turns a link. */
  edits?: Files[];
  watches?: boolean;
  /** The same plugin object serves each build. */
  rebuilds?: boolean;
  check?(builds: { errors: string[]; warnings: string[]; built?: string[] }[], directory: string): void;
}

/** One test for each case. Projects are built together, since loading a bundler costs more than building one. */
export function testCases(bundler: { host: string; name?: string; packages?: string }, allCases: Record<string, Case>) {
  const { packages = 'test/packages/bundler-plugins' } = bundler;
  const cases = Object.entries(allCases).filter(([title]) => title.includes(process.env.ONLY_CASE ?? ''));
  if (!cases.length) return;
  let directories: string[];
  let results;
  beforeAll(() => {
    directories = cases.map(([, { options = { libraryName: 'kit', auto: true }, settings, files, links = {} }]) => {
      const base = { 'package.json': { name: 'app', sideEffects: false }, 'main.js': using('kit'), ...kit() };
      const directory = project({ ...base, ...configFile(options, settings), ...files }, prepared(packages));
      for (const [path, target] of Object.entries(links)) link(join(directory, target), join(directory, path));
      return directory;
    });
    const jobs = cases.map(([, { edits, watches, rebuilds }], index) => ({
      directory: directories[index],
      edits,
      watches,
      rebuilds,
    }));
    const input = JSON.stringify({ ...bundler, packages, cases: jobs });
    // Old versions of webpack hash with MD4.
    const args = ['--openssl-legacy-provider', join(ROOT, 'test/real/drivers/bundler-cases.cjs')];
    results = JSON.parse(node(args, prepared(packages), { input }).trimEnd().split('\n').at(-1));
  });
  cases.forEach(([title, { prints, check }], index) =>
    test(title, () => {
      const builds = results[index];
      if (![prints].flat().includes('failed')) expect(builds.flatMap(({ errors = [] }) => errors)).toEqual([]);
      expect(builds.map(({ printed }) => printed)).toEqual([prints].flat());
      check?.(builds, directories[index]);
    }),
  );
}

const version = (number: number, file: string) =>
  installed(
    'kit',
    { version: `${number}.0.0`, sideEffects: false },
    {
      'index.js': `export { Button } from './${file}.js'; export { default as Unused } from './unused.js';`,
      'old.js': `export const Button = () => 'old Button ${number}';`,
      'new.js': `export const Button = () => 'new Button ${number}';`,
      'unused.js': UNUSED,
    },
    `node_modules/.pnpm/kit@${number}/node_modules/kit`,
  );

/** A barrel of `count` modules, of which main.js uses the last. Only listed.js has side effects. */
const withSiblings = (count: number) => ({
  'package.json': { sideEffects: ['./listed.js', './main.js'] },
  'listed.js': "console.log('listed');",
  'main.js': using('./ui/index.js'),
  'ui/index.js': `${Array.from({ length: count }, (_, n) => `export * from './m${n}.js';`).join('')} export * from './button.js';`,
  'ui/button.js': "export const Button = () => 'own Button';",
  ...Object.fromEntries(Array.from({ length: count }, (_, n) => [`ui/m${n}.js`, `export const m${n} = ${n};`])),
});
const siblingImportsListed = (count: number): Case => ({
  files: withSiblings(count),
  edits: [{ 'ui/m1.js': "import '../listed.js'; export const m1 = 1;" }],
  prints: ['own Button', 'listed | own Button'],
});

/** Changes to the disk after which an importer's output is another, although its own text is the same. */
export const STALE: Record<string, Case> = Object.fromEntries(
  Object.entries<Case>({
    'pnpm turns the link and leaves the old copy': {
      files: { ...version(1, 'old'), ...version(2, 'new'), 'main.js': using('linked') },
      links: { 'node_modules/linked': 'node_modules/.pnpm/kit@1/node_modules/kit' },
      edits: [{ 'node_modules/linked': { linkTo: 'node_modules/.pnpm/kit@2/node_modules/kit' } }],
      prints: ['old Button 1', 'new Button 2'],
    },
    'a nearer copy is installed': {
      files: { 'main.js': "import './src/app.js';", 'src/app.js': using('kit') },
      edits: [
        installed('kit', {}, { 'index.js': "export const Button = () => 'near Button';" }, 'src/node_modules/kit'),
      ],
      prints: ['kit Button', 'near Button'],
    },
    'a new file wins over the folder that a barrel names': {
      files: {
        ...ui(),
        'ui/index.js': ui()['ui/index.js'].replace('/index.js', ''),
        'main.js': using('./ui/index.js'),
      },
      edits: [{ 'ui/forms.js': "export const Button = () => 'added Button';" }],
      prints: ['own Button', 'added Button'],
    },
    'a new package.json declares side effects': {
      files: { ...ui(), 'main.js': using('./ui/index.js') },
      edits: [{ 'ui/package.json': { sideEffects: true } }],
      prints: ['own Button', 'unused | own Button'],
    },
    'a sibling starts to import a listed module': siblingImportsListed(2),
    'one of many siblings starts to import a listed module': siblingImportsListed(80),
  }).map(([title, one]) => [title, { options: { auto: true }, ...one }]),
);

/** The same cases under a watcher. Most watchers leave node_modules alone, so those are left out. */
export const STALE_WHILE_WATCHING: Record<string, Case> = Object.fromEntries(
  Object.entries(STALE)
    .filter(([, { edits }]) => !JSON.stringify(edits).includes('node_modules'))
    .map(([title, one]) => [`watch mode, as ${title}`, { ...one, watches: true }]),
);

export const withSettings = (cases: Record<string, Case>, more: Partial<Case>, prefix = '') =>
  Object.fromEntries(Object.entries(cases).map(([title, one]) => [prefix + title, { ...one, ...more }]));
