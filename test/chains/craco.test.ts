import { chain, configured, type Setup } from './support/chain';
import * as pages from './support/pages';
import { expectBarrelEditSeen, WITH_OWN_BARRELS } from './support/warm';

const app = chain('craco', {
  'public/index.html': pages.html(),
  'src/counter.js': pages.COUNTER,
  'src/index.js': pages.MOUNT,
  '.browserslistrc': 'chrome 100',
  'test.config.js': `module.exports = {
    ...require('./craco.config.js'),
    webpack: { plugins: [${pages.listModules()}], configure: { optimization: { minimize: false } } },
  };`,
});

function build() {
  app().exec('craco', ['build', '--config', 'test.config.js'], {
    GENERATE_SOURCEMAP: 'false',
    DISABLE_ESLINT_PLUGIN: 'true',
  });
  return app().readJson('modules.json');
}

function buildWith(setup: Setup) {
  // webpack's cache does not follow craco.config.js.
  app().remove('node_modules/.cache/default-production');
  app().write(configured('Create React App with craco', setup));
  return build();
}

test("the old options give babel-plugin-import's build", () => {
  const before = [buildWith({ plugin: 'import' }), app().readJson('build/asset-manifest.json')];
  const modules = buildWith({});
  expect([modules, app().readJson('build/asset-manifest.json')]).toEqual(before);
  pages.expectOnlyButton(modules, 'antd');
  expect(pages.visit(app(), 'build')).toEqual(pages.workingPage(pages.ANTD_4_BLUE));
});

test('the command finds the options', () => {
  app().write(configured('Create React App with craco'));
  expect(app().exec('on-demand', ['check', 'src', '--strict'])).toContain('antd: 1 export split');
});

test.each(pages.autoSetups('antd', pages.ANTD_4_BLUE))('%j', (options, background) => {
  pages.expectOnlyButton(buildWith({ options }), 'antd');
  expect(pages.visit(app(), 'build')).toEqual(pages.workingPage(background));
});

test('a warm build sees an edit to a barrel', () => {
  app().remove('node_modules/.cache/default-production');
  app().write(configured('Create React App with craco', { options: WITH_OWN_BARRELS }));
  expectBarrelEditSeen(app(), 'src/index.js', build);
});

test("webpack's file-system cache holds no path of a library's previous version", () => {
  const output = () => app().run([`build${app().readJson('build/asset-manifest.json').files['main.js']}`]);
  app().write({ 'src/index.js': "import { of } from 'rxjs'; of('ran').subscribe(console.log);" });
  app().install('rxjs@6.6.7');
  expect(buildWith({ options: { libraryName: 'rxjs', auto: true } })).not.toContain('rxjs/_esm5/index.js');
  expect(output()).toBe('ran\n');

  app().install('rxjs@7.8.2');
  expect(build()).toContain('rxjs/dist/esm5/internal/observable/of.js');
  expect(output()).toBe('ran\n');
});
