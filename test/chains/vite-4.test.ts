import { chain, configured, type Setup } from './support/chain';
import * as pages from './support/pages';

const app = chain('vite-4', {
  'index.html': pages.html('<script type="module" src="/src/index.jsx"></script>'),
  'src/counter.jsx': pages.COUNTER,
  'src/index.jsx': pages.MOUNT,
  'test.config.mjs': `import { writeFileSync } from 'node:fs';
    import config from './vite.config.mjs';
    function buildEnd() {
      writeFileSync('modules.json', JSON.stringify([...this.getModuleIds()].map((id) => id.split('node_modules/').pop())));
    }
    export default { plugins: [...config.plugins, { name: 'list-modules', buildEnd }], build: { minify: false } };`,
});

test.each<[Setup, string]>([
  [{}, pages.ANTD_4_BLUE],
  ...pages
    .autoSetups('antd', pages.ANTD_4_BLUE)
    .map(([options, background]): [Setup, string] => [{ options }, background]),
])('the recipe, with %j', (setup, background) => {
  app().write(configured('Vite', setup));
  app().exec('vite', ['build', '--config', 'test.config.mjs']);
  pages.expectOnlyButton(app().readJson('modules.json'), 'antd');
  expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(background));
});

test('the command finds the options', () => {
  app().write(configured('Vite'));
  expect(app().exec('on-demand', ['check', 'src', '--strict'])).toContain('antd: 1 export split');
});
