import { join } from 'node:path';
import { app } from '../../support/command';
import { dist, installed, link, node, ROOT } from '../../support/project';

// When a hook gives Node the source of a CommonJS module, as Yarn Plug'n'Play's does, its `require` has no `cache`.
const HOOKS = {
  'hooks.mjs': `import { readFileSync } from 'node:fs';
    export async function load(url, context, next) {
      const loaded = await next(url, context);
      return loaded.format === 'commonjs' ? { ...loaded, source: readFileSync(new URL(url)) } : loaded;
    }`,
  'src/app.js': "import { Lamp } from 'shelf';\nuse(Lamp);",
};
const withHooks = (directory: string, ...args: string[]) =>
  node(['--no-warnings', '--experimental-loader', './hooks.mjs', ...args], directory);
const OPTIONS = "{ libraryName: 'shelf', auto: true }";

describe('under a module hook that supplies CommonJS sources', () => {
  test.each([
    ['.babelrc', '{ "plugins": [["on-demand", { "libraryName": "shelf", "auto": true }]] }'],
    ['craco.config.js', `module.exports = { babel: { plugins: [[require('babel-plugin-on-demand'), ${OPTIONS}]] } };`],
  ])('the command reads %s', (name, text) => {
    const output = withHooks(app({ ...HOOKS, [name]: text }), dist('cli'), 'check', 'src', '--json');
    expect(JSON.parse(output)).toMatchObject({ failures: [], libraries: [{ split: ['Lamp'] }] });
  });

  test.each(['babel-loader', 'babel-jest', '@babel/register'])('the plugin splits for %s', (caller) => {
    const directory = app({
      ...HOOKS,
      ...installed('webpack', { version: '5.0.0' }, {}),
      'build.cjs': `console.log(require('@babel/core').transformFileSync('src/app.js', {
        plugins: [[require('babel-plugin-on-demand'), ${OPTIONS}]],
        caller: { name: '${caller}' },
      }).code);`,
    });
    link(join(ROOT, 'node_modules/@babel'), join(directory, 'node_modules/@babel'));
    expect(withHooks(directory, 'build.cjs')).toContain('shelf/lib/lamp');
  });
});
