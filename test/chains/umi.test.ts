import { chain, configured, type Setup } from './support/chain';
import * as pages from './support/pages';
import { expectBarrelEditSeen, WITH_OWN_BARRELS } from './support/warm';

const app = chain('umi', {
  'src/counter.jsx': pages.COUNTER,
  'src/pages/index.jsx': "export { default } from '../counter';",
  'plugin.js': `module.exports = (api) => {
    api.modifyWebpackConfig((config) => ({ ...config, plugins: [...config.plugins, ${pages.listModules()}] }));
  };`,
});

function build(setup: Setup, isWarm = false) {
  if (!isWarm) app().remove('node_modules/.cache');
  app().write(configured('umi', setup));
  app().exec('umi', ['build'], { COMPRESS: 'none', BABEL_POLYFILL: 'none' });
  return app().readJson('modules.json');
}

test("the old options give babel-plugin-import's build", () => {
  const before = build({ plugin: 'import' });
  expect(build({})).toEqual(before);
  pages.expectOnlyButton(before, 'antd');
  expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(pages.ANTD_4_BLUE));
});

test.each(pages.autoSetups('antd', pages.ANTD_4_BLUE))('%j', (options, background) => {
  pages.expectOnlyButton(build({ options }), 'antd');
  expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(background));
});

test('a warm build sees an edit to a barrel', () => {
  expectBarrelEditSeen(app(), 'src/counter.jsx', () => build({ options: WITH_OWN_BARRELS }, true));
});
