import { installed, type Files } from '../support/project';
import {
  CYCLE,
  FOLLOW_MOVED_BUTTON,
  kit,
  MOVED_BUTTON,
  OWN_BARRELS,
  projectIn,
  runScript,
  UNUSED,
} from '../support/vite';

const USE = (source: string) => `import { Button } from '${source}'; export default Button();`;
const PRELUDE = `import fs from 'node:fs'; import onDemand from 'babel-plugin-on-demand/rollup';
  const write = (files) => Object.entries(files).forEach(([name, text]) => fs.writeFileSync(name, text));
  async function outcome(bundle) {
    const [{ code, imports }] = (await bundle.generate({ format: 'es' })).output;
    const value = imports.length ? undefined : (await import('data:text/javascript,' + encodeURIComponent(code))).default;
    return { value, imports, hasUnused: code.includes('loadedUnused') };
  }
  const print = (value) => console.log(JSON.stringify(value));`;

describe.each([
  ['Rollup 4', 'hosts', "import { rollup as build, watch } from 'rollup';"],
  ['Rollup 2.80', 'vite4', "import { rollup as build, watch } from 'rollup';"],
  ['Rolldown', 'hosts', "import { rolldown as build, watch } from 'rolldown';"],
])('%s', (name, tools, head) => {
  // Without tree shaking, what is left out was left out by the plugin.
  const script = (files: Files, body: string) =>
    runScript(
      projectIn(tools, files),
      `${head} ${PRELUDE}
      const packages = { name: 'packages', resolveId: (id) => /^(kit|fork)\\b/.test(id) ? fs.realpathSync('node_modules/' + (id.includes('/') ? id.replace(/(\\.js)?$/, '.js') : id + '/lib/index.js')) : null };
      const settings = (options, more = {}) => ({ input: 'main.js', treeshake: false, ...more, plugins: [onDemand(options), ...(more.plugins ?? []), packages] });
      ${body}`,
    );
  const built = (files: Files, settings: string) =>
    script(files, `print(await outcome(await build(settings(${settings}))));`);

  test('skips the barrels of a package and of the project', () => {
    const files = {
      ...kit(),
      ...OWN_BARRELS,
      'main.js':
        "import { Button } from 'kit'; import { Button as Own } from './ui/index.js'; export default [Button(), Own()];",
    };
    expect(built(files, '{ auto: true }')).toEqual({
      value: ['kit button', 'own button'],
      imports: [],
      hasUnused: false,
    });
  });

  test('does not bypass a plugin that resolves the library to a virtual module or a fork', () => {
    const files = { ...kit(), ...kit('fork'), 'main.js': USE('kit') };
    const results = script(
      files,
      `const virtual = { name: 'virtual', resolveId: (id) => id === 'kit' ? '\\0kit' : null, load: (id) => id === '\\0kit' ? 'export const Button = () => "virtual"' : null };
      const fork = { name: 'fork', resolveId(id, importer) { return id === 'kit' ? this.resolve('fork', importer) : null; } };
      const results = [];
      for (const plugin of [virtual, fork]) for (const auto of [false, true])
        results.push((await outcome(await build(settings({ libraryName: 'kit', auto }, { plugins: [plugin] })))).value);
      print(results);`,
    );
    expect(results).toEqual(['virtual', 'virtual', 'fork button', 'fork button']);
  });

  test('splits an external only if it is named and its subpaths are external too', () => {
    const results = script(
      { ...kit(), 'main.js': USE('kit') },
      `const results = [];
      for (const [options, external] of [[{ libraryName: 'kit' }, 'kit'], [{ libraryName: 'kit' }, /^kit/], [{ auto: true }, /^kit/]])
        results.push((await outcome(await build(settings(options, { external: [external] })))).imports);
      print(results);`,
    );
    expect(results).toEqual([['kit'], ['kit/lib/button'], ['kit']]);
  });

  test('under the catch-all, other plugins see the imports as they were written', () => {
    const macro = `{ name: 'macro', transform: (code) => code.includes("from './ui/index.js'") ? code.replace('Button()', '"expanded " + Button()') : null }`;
    expect(
      built({ ...OWN_BARRELS, 'main.js': USE('./ui/index.js') }, `{ auto: true }, { plugins: [${macro}] }`),
    ).toEqual({ value: 'expanded own button', imports: [], hasUnused: false });
  });

  test('splits a destructured require() only where it is bundled', () => {
    const files = { ...kit(), 'main.js': "const { Button } = require('kit'); export default Button();" };
    const code = script(
      files,
      `print((await (await build(settings({ auto: true }))).generate({ format: 'cjs' })).output[0].code);`,
    );
    const isBundled = name === 'Rolldown';
    expect([/require\(.kit.\)/.test(code), code.includes('kit button'), code.includes('loadedUnused')]).toEqual([
      !isBundled,
      isBundled,
      false,
    ]);
  });

  test('keeps the order of a cycle that an excluded file leaves whole', () => {
    const main = "import { Leaf } from './tree/index.js'; export default new Leaf().name();";
    expect(built({ ...OWN_BARRELS, ...CYCLE, 'main.js': main }, "{ auto: true, exclude: 'tree/leaf.js' }").value).toBe(
      'leaf',
    );
  });

  test('watch mode follows a moved export', () => {
    const results = script(
      { ...OWN_BARRELS, 'main.js': USE('./ui/index.js') },
      `const watcher = watch(settings({ auto: true }, { output: { file: 'dist/main.mjs' } }));
      ${FOLLOW_MOVED_BUTTON}`,
    );
    expect(results).toEqual([
      { value: 'own button', hasUnused: false },
      { value: 'fancy button', hasUnused: false },
    ]);
  });

  test('one plugin object follows a new answer of the resolver, and an edited barrel, in later builds', () => {
    const results = script(
      { ...OWN_BARRELS, 'main.js': USE('./ui/index.js'), 'shim.js': "export const Button = () => 'shim';" },
      `let isShimmed; const results = [];
      const shim = { name: 'shim', resolveId: (id) => isShimmed && id === './forms/index.js' ? fs.realpathSync('shim.js') : null };
      const input = settings({ auto: true }, { plugins: [shim] });
      for (let count = 1; count <= 6; count++) {
        isShimmed = count === 4;
        if (count === 6) write(${JSON.stringify(MOVED_BUTTON)});
        results.push((await outcome(await build(input))).value);
      }
      print(results);`,
    );
    expect(results).toEqual(['own button', 'own button', 'own button', 'shim', 'own button', 'fancy button']);
  });

  if (name === 'Rolldown') {
    test('calls JavaScript only for scripts that name the library, and asks once for each specifier', () => {
      const files = {
        ...kit(),
        'main.js':
          "export { default } from './a.js'; export * from './b.js'; export { default as data } from './c.json';",
        'a.js': USE('kit'),
        'b.js': "import { Button } from 'kit'; export const b = Button();",
        'c.json': ['kit'],
      };
      const [called, asked] = script(
        files,
        `const called = [], asked = [], plugin = onDemand({ libraryName: 'kit', auto: true }), { handler } = plugin.transform;
        plugin.transform.handler = function (code, id, options) {
          called.push(id.split('/').pop());
          const resolve = (...question) => (asked.push(question[0]), this.resolve(...question));
          return handler.call(Object.create(this, { resolve: { value: resolve } }), code, id, options);
        };
        await outcome(await build({ input: 'main.js', plugins: [plugin] }));
        print([called.sort(), asked.sort()]);`,
      );
      expect([called, asked]).toEqual([
        ['a.js', 'b.js'],
        ['./button.js', 'kit', 'kit/lib/button'],
      ]);
    });

    test('leaves a script that is loaded as text', () => {
      const files = { ...kit(), 'sample.txt.js': USE('kit'), 'main.js': "export { default } from './sample.txt.js';" };
      expect(built(files, "{ libraryName: 'kit' }, { moduleTypes: { '.txt.js': 'text' } }").value).toBe(USE('kit'));
    });
  } else {
    test('a warm cache follows an edited barrel, and otherwise transforms nothing', () => {
      const results = script(
        { ...OWN_BARRELS, 'main.js': USE('./ui/index.js') },
        `let cache, count; const results = [];
        const counter = { name: 'counter', transform: () => void count++ };
        for (const files of [{}, {}, ${JSON.stringify(MOVED_BUTTON)}]) {
          write(files); count = 0;
          const bundle = await build(settings({ auto: true }, { cache, plugins: [counter] }));
          cache = JSON.parse(JSON.stringify(bundle.cache));
          results.push([(await outcome(bundle)).value, count]);
        }
        print(results);`,
      );
      expect(results).toEqual([
        ['own button', 2],
        ['own button', 0],
        ['fancy button', 2],
      ]);
    });
  }
});

test.each(['first', 'last'])(
  'listed %s, asking loads nothing through the CommonJS plugin, and a cycle builds',
  (order) => {
    const files = {
      ...kit(),
      ...OWN_BARRELS,
      'main.js': "import { a } from './a.js'; export default a();",
      'a.js':
        "import { b } from './b.js'; import { Button } from 'kit'; export const a = () => b() + Button(); export const c = ', ';",
      'b.js': "import { c } from './a.js'; import { Button } from '@/index.js'; export const b = () => Button() + c;",
    };
    const result = runScript(
      projectIn('hosts', files),
      `import { rollup } from 'rollup'; import commonjs from '@rollup/plugin-commonjs'; import nodeResolve from '@rollup/plugin-node-resolve'; ${PRELUDE}
    const loaded = [];
    const alias = { name: 'alias', load: (id) => void loaded.push(id), resolveId(id, importer, options) { return id.startsWith('@/') ? this.resolve(process.cwd() + '/ui' + id.slice(1), importer, options) : null; } };
    const plugins = [alias, nodeResolve(), commonjs()];
    plugins.${order === 'first' ? 'unshift' : 'push'}(onDemand({ auto: true }));
    print([(await outcome(await rollup({ input: 'main.js', plugins, onwarn() {} }))).value, loaded.filter((id) => /index|unused/.test(id.replace(process.cwd(), '')))]);`,
    );
    expect(result).toEqual(['own button, kit button', []]);
  },
);

test("imports stay if the CommonJS plugin's resolver is not where it was", () => {
  const result = runScript(
    projectIn('hosts', { ...OWN_BARRELS, 'main.js': USE('./ui/index.js') }),
    `import { rollup } from 'rollup'; import commonjs from '@rollup/plugin-commonjs'; ${PRELUDE}
    const renaming = { name: 'renaming', options: ({ plugins }) => void (plugins.find(({ name }) => name === 'commonjs--resolver').name = 'other') };
    print(await outcome(await rollup({ input: 'main.js', treeshake: false, plugins: [onDemand({ auto: true }), commonjs(), renaming] })));`,
  );
  expect(result).toEqual({ value: 'own button', imports: [], hasUnused: true });
});

test("follows the node-resolve plugin's browser setting, at the entry and inside the package", () => {
  const barrel = (name: string) => ({
    [`${name}.js`]: `export { default as Button } from './${name}-button.js'; export { default as Unused } from './unused.js';`,
    [`${name}-button.js`]: `export default () => '${name}';`,
  });
  const modules = {
    ...barrel('server'),
    ...barrel('web'),
    'index.js': "export * from './server.js';",
    'unused.js': UNUSED,
  };
  const files = {
    ...installed('outer', { main: 'server.js', browser: 'web.js', sideEffects: false }, modules),
    ...installed('inner', { main: 'index.js', browser: { './server.js': './web.js' }, sideEffects: false }, modules),
    'outer.js': USE('outer'),
    'inner.js': USE('inner'),
  };
  const results = runScript(
    projectIn('hosts', files),
    `import { rollup } from 'rollup'; import nodeResolve from '@rollup/plugin-node-resolve'; ${PRELUDE}
    const results = [];
    for (const input of ['outer.js', 'inner.js']) for (const browser of [false, true])
      results.push(await outcome(await rollup({ input, treeshake: false, plugins: [onDemand({ auto: true }), nodeResolve({ browser })] })));
    print(results);`,
  );
  expect(results.map(({ value }) => value)).toEqual(['server', 'web', 'server', 'web']);
  expect(results.slice(0, 2).map(({ hasUnused }) => hasUnused)).toEqual([false, false]);
});

test('a Rollup that is too old says so', () => {
  const message = runScript(
    projectIn('vite4', { 'main.js': '' }),
    `import { rollup } from 'rollup-too-old'; ${PRELUDE}
    await rollup({ input: 'main.js', plugins: [onDemand({ auto: true })] }).catch((error) => print(error.message));`,
  );
  expect(message).toMatch(/needs Rollup 2\.78 or later, and it was started by Rollup 2\.77\.3/);
});
