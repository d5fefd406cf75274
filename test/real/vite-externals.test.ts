// Packages that Node loads, under Vitest and on Vite's server.
import { installed, node } from '../support/project';
import { kit, projectIn, runScript, UNUSED } from '../support/vite';

const build = (folder: string) => ({
  [`${folder}/index.js`]:
    "export { default as Button } from './button.js'; export { default as Unused } from '../unused.js';",
  [`${folder}/button.js`]: `export default () => '${folder} button';`,
});
const ESM = { type: 'module', sideEffects: false };
const FILES = {
  ...kit(),
  ...kit('fork'),
  ...kit('aliased'),
  ...kit('redirected'),
  ...installed(
    'conditional',
    { ...ESM, exports: { '.': { custom: './custom/index.js', default: './usual/index.js' }, './*': './*' } },
    { ...build('custom'), ...build('usual'), 'unused.js': UNUSED },
  ),
  // Only Node resolves the imports inside a package that it loads.
  ...installed(
    'inner',
    {
      ...ESM,
      main: 'index.js',
      imports: { '#button': { development: './custom/button.js', default: './usual/button.js' } },
    },
    { ...build('custom'), ...build('usual'), 'index.js': "export { default as Button } from '#button';" },
  ),
  ...Object.fromEntries(
    ['kit', 'aliased', 'redirected', 'conditional', 'inner'].map((name) => [
      `${name}.js`,
      `import { Button } from '${name}'; export default Button();`,
    ]),
  ),
  'main.js': `import kit from './kit.js'; import aliased from './aliased.js'; import redirected from './redirected.js';
    import conditional from './conditional.js'; import inner from './inner.js'; export default [kit, aliased, redirected, conditional, inner];`,
};
const SETTINGS = `const settings = (ours) => ({
  configFile: false, logLevel: 'silent', resolve: { alias: [{ find: /^aliased$/, replacement: 'fork' }] },
  ssr: { resolve: { conditions: ['custom'], externalConditions: ['custom'] } },
  plugins: [...ours, { name: 'other', enforce: 'pre', resolveId: (id) => id === 'redirected' ? process.cwd() + '/node_modules/fork/lib/index.js' : null }],
});`;
const HEAD = `import onDemand from 'babel-plugin-on-demand/vite'; ${SETTINGS}`;

test('Vitest keeps aliases, plugins and conditions, and still skips the barrel that they lead to', () => {
  const directory = projectIn('hosts', {
    ...FILES,
    'vitest.config.mjs': `${HEAD} export default { ...settings(process.env.OURS ? [onDemand({ auto: true })] : []), test: { disableConsoleIntercept: true } };`,
    'a.test.js': `import { test } from 'vitest';
      test('prints', async () => {
        await import('./conditional.js');
        const hasUnused = Boolean(globalThis.loadedUnused);
        console.log('>>' + JSON.stringify({ hasUnused, values: (await import('./main.js')).default }));
      });`,
  });
  const [without, withOurs] = ['', '1'].map((OURS) =>
    JSON.parse(/>>(.*)/.exec(node(['../node_modules/vitest/vitest.mjs', 'run'], directory, { env: { OURS } }))[1]),
  );
  expect(without.values.slice(0, 4)).toEqual(['kit button', 'fork button', 'fork button', 'custom button']);
  expect(withOurs).toEqual({ hasUnused: false, values: without.values });
});

test("Vite's server gives the same with the plugin as without, in the dev server and in a build", () => {
  const [without, withOurs, withoutGraph] = runScript(
    projectIn('hosts', FILES),
    `import { build, createServer } from 'vite'; ${HEAD}
    const results = [];
    const serve = (ours) => createServer({ ...settings(ours), server: { middlewareMode: true, ws: false, watch: null } });
    for (const ours of [[], [onDemand({ auto: true })]]) {
      const server = await serve(ours), outDir = 'out' + ours.length;
      const served = (await server.ssrLoadModule('/main.js')).default;
      const { output } = await build({ ...settings(ours), build: { ssr: 'main.js', outDir, rollupOptions: { output: { entryFileNames: 'main.mjs' } } } });
      results.push({ served, built: (await import(process.cwd() + '/' + outDir + '/main.mjs')).default, imports: output[0].imports.filter((id) => /^(kit|cond)/.test(id)) });
    }
    const { environments: { ssr } } = await serve([onDemand({ auto: true })]);
    const module = await ssr.moduleGraph.ensureEntryFromUrl('/kit.js');
    Object.assign(ssr.moduleGraph, { idToModuleMap: undefined, getModuleById: () => module });
    results.push((await ssr.pluginContainer.transform("import { Button } from 'kit'; Button();", process.cwd() + '/kit.js')).code);
    console.log(JSON.stringify(results)); process.exit();`,
  );
  expect([without.served[3], without.built[2]]).toEqual(['custom button', 'fork button']);
  // Node may or may not be started with the custom condition, so that package stays on its entry.
  expect(withOurs).toEqual({ ...without, imports: ['kit/lib/button.js', 'conditional'] });
  expect(withoutGraph).toContain("from 'kit'");
});
