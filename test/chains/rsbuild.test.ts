import { chain, configured } from './support/chain';
import * as pages from './support/pages';
import { expectBarrelEditSeen, WITH_OWN_BARRELS } from './support/warm';

const app = chain('rsbuild', {
  'src/counter.jsx': pages.COUNTER,
  'src/index.jsx': pages.MOUNT,
  'test.config.mjs': `import { mergeRsbuildConfig } from '@rsbuild/core';
    import { createRequire } from 'node:module';
    import config from './rsbuild.config.mjs';
    const require = createRequire(import.meta.url);
    export default mergeRsbuildConfig(config, {
      output: { minify: false },
      performance: { buildCache: Boolean(process.env.BUILD_CACHE) },
      tools: {
        swc: { jsc: { parser: { syntax: 'typescript', tsx: true } } },
        rspack: { plugins: [${pages.listModules()}] },
      },
    });`,
});

const withBabel = (plugin: string, options: object) => ({
  'rsbuild.config.mjs': `import { pluginBabel } from '@rsbuild/plugin-babel';
    export default { plugins: [pluginBabel({ babelLoaderOptions: ${JSON.stringify({ presets: ['@babel/preset-react'], plugins: [[plugin, options]] })} })] };`,
});

function build(files: Record<string, string | object>, env = {}) {
  app().write(files);
  app().exec('rsbuild', ['build', '--config', 'test.config.mjs'], env);
  return app().readJson('modules.json');
}

test("the old options give babel-plugin-import's build, through Babel and as the recipe has them", () => {
  const options = { libraryName: 'antd', libraryDirectory: 'es', style: 'css' };
  const before = build(withBabel('import', options));
  pages.expectOnlyButton(before, 'antd');
  expect(build(withBabel('on-demand', options))).toEqual(before);
  expect(build(configured('Rsbuild'))).toEqual(before);
  expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(pages.ANTD_4_BLUE));
});

describe.each([
  ['the recipe', (options: object) => configured('Rsbuild', { options })],
  ['Babel', (options: object) => withBabel('on-demand', options)],
])('through %s', (_, filesFor) => {
  test.each(pages.autoSetups('antd', pages.ANTD_4_BLUE))('%j', (options, background) => {
    pages.expectOnlyButton(build(filesFor(options)), 'antd');
    expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(background));
  });

  test('a warm build sees an edit to a barrel', () => {
    app().remove('node_modules/.cache');
    expectBarrelEditSeen(app(), 'src/index.jsx', () => build(filesFor(WITH_OWN_BARRELS), { BUILD_CACHE: '1' }));
  });
});
