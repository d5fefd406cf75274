import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inFullRun } from '../support/full-run';
import { dist, installed, link, node, project, ROOT, run, type Files } from '../support/project';
import { FOLLOW_MOVED_BUTTON, kit, NODE_24, OWN_BARRELS, projectIn, runScript } from '../support/vite';

const USE = (source: string) => `import { Button } from '${source}'; export default Button();`;
const STYLED = "{ libraryName: 'kit', customStyleName: 'kit/lib/{{ kebabCase member }}.css' }";
const PRELUDE = `import fs from 'node:fs'; import { build } from 'vite'; import onDemand from 'babel-plugin-on-demand/vite';
  const print = (value) => console.log(JSON.stringify(value));
  // Without tree shaking, what is left out was left out by the plugin.
  const settings = (plugins, more = {}, forBuild = {}) => ({ configFile: false, logLevel: 'error', plugins, ...more,
    build: { write: false, minify: false, lib: { entry: 'main.js', formats: ['es'], fileName: 'main' }, rollupOptions: { treeshake: false }, ...forBuild } });
  const outputOf = async (...parts) => [await build(settings(...parts))].flat()[0].output;
  const textOf = async (...parts) => (await outputOf(...parts)).map((file) => file.code ?? Buffer.from(file.source).toString()).join('\\n');
  const evaluate = async (code) => ({ value: (await import('data:text/javascript,' + encodeURIComponent(code))).default, hasUnused: code.includes('loadedUnused') });
  const outcome = async (...parts) => evaluate((await outputOf(...parts))[0].code);`;

const script = (tools: string, files: Files, body: string) => runScript(projectIn(tools, files), `${PRELUDE}\n${body}`);

describe.each([['Vite 8', 'hosts'], ...inFullRun(['Vite 4', 'vite4'])])('%s', (_, tools) => {
  test('skips barrels behind text and regular expression aliases, beside a named library', () => {
    const files = {
      ...kit(),
      ...OWN_BARRELS,
      'main.js': "export { default } from './app.ts';",
      'app.ts': `import { Button } from 'kit'; import { Button as A } from '@/ui'; import { Button as B, type Props } from '~ui';
        export default [Button(), A(), B() as Props];`,
    };
    const result = script(
      tools,
      files,
      `const alias = [{ find: '@', replacement: process.cwd() }, { find: /^~(\\w+)/, replacement: '/$1' }];
      print(await outcome([onDemand({ libraries: [{ libraryName: 'kit' }, { auto: true }] })], { resolve: { alias } }));`,
    );
    expect(result).toEqual({ value: ['kit button', 'own button', 'own button'], hasUnused: false });
  });

  test('never bypasses an exact alias to a fork or a file', () => {
    const values = script(
      tools,
      { ...kit(), ...kit('fork'), 'main.js': USE('kit'), 'shim.js': "export const Button = () => 'shim';" },
      `const values = [];
      for (const replacement of ['fork', process.cwd() + '/shim.js'])
        for (const options of [{ libraryName: 'kit' }, { libraryName: 'kit', auto: true }, { auto: true }])
          values.push((await outcome([onDemand(options)], { resolve: { alias: [{ find: /^kit$/, replacement }] } })).value);
      print(values);`,
    );
    expect(values).toEqual([...Array(3).fill('fork button'), ...Array(3).fill('shim')]);
  });

  test('splits a worker, and leaves ?raw and ?url as they are', () => {
    const files = {
      ...kit(),
      'sample.js': USE('kit'),
      'worker.js': "import { Button } from 'kit'; postMessage(Button());",
      'main.js':
        "import text from './sample.js?raw'; import url from './sample.js?url'; import Worker from './worker.js?worker'; export default [text, url, typeof Worker];",
    };
    const [[text, url], worker] = script(
      tools,
      files,
      `const output = await outputOf([onDemand({ libraryName: 'kit' })], { worker: { rollupOptions: { treeshake: false } } });
      print([(await evaluate(output[0].code)).value, Buffer.from(output.find((file) => file.fileName.includes('worker')).source).toString()]);`,
    );
    expect([text, Buffer.from(url.split(',')[1], 'base64').toString()]).toEqual([USE('kit'), USE('kit')]);
    expect(worker).toContain('kit button');
    expect(worker).not.toContain('loadedUnused');
  });

  test('does not go from a bundled package into one that the server build leaves to Node', () => {
    const files = {
      ...kit(),
      ...installed(
        'suite',
        { type: 'module', main: 'index.js', sideEffects: false },
        { 'index.js': "export * from 'kit';" },
      ),
      'main.js': USE('suite'),
    };
    const imports = script(
      tools,
      files,
      `print((await outputOf([onDemand({ auto: true })], { ssr: { noExternal: ['suite'] } }, { lib: false, ssr: 'main.js' }))[0].imports);`,
    );
    expect(imports).toEqual(['kit']);
  });

  test('watch mode follows a moved export', () => {
    const results = script(
      tools,
      { ...OWN_BARRELS, 'main.js': USE('./ui') },
      `const watcher = await build(settings([onDemand({ auto: true })], {}, { write: true, watch: {} }));
      ${FOLLOW_MOVED_BUTTON}`,
    );
    expect(results).toEqual([
      { value: 'own button', hasUnused: false },
      { value: 'fancy button', hasUnused: false },
    ]);
  });
});

test('a Vite that is too old says so, in a build and in the dev server', () => {
  const messages = runScript(
    projectIn('vite4', { 'index.html': '' }),
    `import { build, createServer } from 'vite-too-old'; import onDemand from 'babel-plugin-on-demand/vite';
    const messages = [];
    for (const start of [build, createServer])
      await start({ configFile: false, logLevel: 'silent', plugins: [onDemand({ auto: true })] }).catch((error) => messages.push(error.message));
    console.log(JSON.stringify(messages)); process.exit();`,
  );
  expect(messages).toEqual(Array(2).fill(expect.stringContaining('needs Vite 4 or later')));
});

test('the command can find the options on the first plugin', () => {
  const options = { auto: true };
  const key = Symbol.for('babel-plugin-on-demand.options');
  expect(require(dist('vite'))(options)[0][key]).toBe(options);
  expect(require(dist('rollup'))(options)[key]).toBe(options);
});

describe('beside other plugins', () => {
  test('splits a Svelte component, with a name that only its markup uses', () => {
    const text = script(
      'vite-plugins',
      {
        ...kit(),
        'main.js': "export { default } from './App.svelte';",
        'App.svelte': '<script lang="ts">import { Button } from "kit";</script><p>{Button()}</p>',
      },
      `const { svelte } = await import('@sveltejs/vite-plugin-svelte'); print(await textOf([onDemand(${STYLED}), svelte({ configFile: false })]));`,
    );
    expect(['kit button', '.kit-button', 'loadedUnused'].map((part) => text.includes(part))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("splits an Astro page's front matter and its scripts", () => {
    const directory = projectIn('vite-plugins', {
      ...kit(),
      ...OWN_BARRELS,
      'astro.config.mjs': `import onDemand from 'babel-plugin-on-demand/vite';
        export default { vite: { plugins: [onDemand({ libraries: [${STYLED}, { auto: true }] })] } };`,
      'ui/unused.js': "export default 'unused'; this is a syntax error",
      'ui/index.js': "export { Button } from './forms/index.js'; export { default as Unused } from './unused.js';",
      'src/pages/index.astro': `---\nimport { Button } from '../../ui';\n---\n<p>{Button()}</p>
        <script>import { Button } from 'kit'; document.title = Button();</script>`,
    });
    run(NODE_24, ['../node_modules/astro/bin/astro.mjs', 'build'], directory, {
      env: { ASTRO_TELEMETRY_DISABLED: '1', ASTRO_DISABLE_UPDATE_CHECK: 'true' },
    });
    const text = readdirSync(join(directory, 'dist'), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'))
      .join('');
    expect(['<p>own button</p>', 'kit button', '.kit-button'].filter((part) => !text.includes(part))).toEqual([]);
  });

  test('adds the CSS for the imports that unplugin-vue-components adds, in either order', () => {
    const results = script(
      'vite-plugins',
      {
        'main.js': "export { default } from './App.vue'; export * from './Typed.vue'; export * from './render.js';",
        'App.vue': '<template><van-tag /></template>',
        'Typed.vue':
          '<script setup lang="ts">import { Badge } from "vant";</script><template><Badge /><van-divider /></template>',
        'render.js':
          "import { resolveComponent as _resolveComponent } from 'vue'; import { Icon } from 'vant'; export const render = () => [Icon, _resolveComponent(\"van-loading\")];",
      },
      `const vue = (await import('@vitejs/plugin-vue')).default, components = (await import('unplugin-vue-components/vite')).default;
      const resolvers = [(name) => name.startsWith('Van') ? { name: name.slice(3), from: 'vant' } : undefined];
      const results = [];
      for (const isOursFirst of [true, false]) {
        const both = [onDemand({ libraryName: 'vant', libraryDirectory: 'es', style: true }), components({ dts: false, resolvers, include: [/\\.vue/, /render/] })];
        const text = await textOf([vue(), isOursFirst ? both : both.reverse()], {}, { rollupOptions: { external: ['vue'] } });
        results.push(['tag', 'badge', 'divider', 'icon', 'loading', 'picker'].filter((name) => text.includes('.van-' + name + '{')));
      }
      print(results);`,
    );
    expect(results).toEqual(Array(2).fill(['tag', 'badge', 'divider', 'icon', 'loading']));
  });

  test('under the catch-all, a plugin that comes later still sees the imports as they were written', () => {
    const result = script(
      'hosts',
      { ...OWN_BARRELS, 'main.js': USE('./ui') },
      `const macro = { name: 'macro', enforce: 'post', transform: (code) => /from ['"].\\/ui['"]/.test(code) ? code.replace('Button()', '"expanded " + Button()') : null };
      print(await outcome([onDemand({ auto: true }), macro]));`,
    );
    expect(result).toEqual({ value: 'expanded own button', hasUnused: false });
  });
});

test.each([
  ['no host', undefined, ''],
  [
    'Vite 4 and Rollup 2',
    'vite4',
    "import type { PluginOption } from 'vite'; import type { Plugin } from 'rollup'; export const typed: [PluginOption, Plugin] = [forVite, forRollup];",
  ],
  [
    'Vite 8 and Rolldown',
    'hosts',
    "import type { PluginOption } from 'vite'; import type { Plugin } from 'rolldown'; export const typed: [PluginOption, Plugin] = [forVite, forRollup];",
  ],
])('the type declarations compile with %s', (_, tools, uses) => {
  const files = {
    'use.mts': `import vite from 'babel-plugin-on-demand/vite'; import rollup from 'babel-plugin-on-demand/rollup';
      export const forVite = vite({ auto: true }), forRollup = rollup({ libraryName: 'kit' }); ${uses}`,
    // Only without a host is every declaration that is loaded ours.
    'tsconfig.json': {
      compilerOptions: { module: 'nodenext', strict: true, noEmit: true, types: [], skipLibCheck: Boolean(tools) },
    },
  };
  const directory = tools ? projectIn(tools, files) : project(files);
  if (!tools) link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
  expect(node([require.resolve('typescript/bin/tsc')], directory)).toBe('');
});
