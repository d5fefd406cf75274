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
  /** Each is followed by another build: by a new compiler, or under `watches` by the watcher. */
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
