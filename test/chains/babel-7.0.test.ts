import { chain } from './support/chain';

const app = chain('babel-7.0', {
  'index.js': `import { Button } from 'antd';
    import { createElement } from 'react';
    import { renderToStaticMarkup } from 'react-dom/server';
    console.log(renderToStaticMarkup(createElement(Button)), require.resolve('antd') in require.cache);`,
});

function build(plugin: string, options: object) {
  app().write({ '.babelrc': { presets: ['@babel/env'], plugins: [[plugin, options]] } });
  app().exec('babel', ['index.js', '--out-file', 'out.js']);
  expect(app().run(['out.js'])).toMatch(/^<button .*ant-btn.* false\n$/);
  return app().read('out.js');
}

test("the old options give babel-plugin-import's build", () => {
  expect(build('on-demand', { libraryName: 'antd' })).toBe(build('import', { libraryName: 'antd' }));
});

test.each([{ libraryName: 'antd', auto: true }, { auto: true }])('%j gives a CommonJS build lib/', (options) => {
  expect(build('on-demand', options)).toContain('require("antd/lib/button');
});
