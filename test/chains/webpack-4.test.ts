import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { chain } from './support/chain';
import { listModules } from './support/pages';
import * as scripts from './support/scripts';
import { expectBarrelEditSeen, WITH_OWN_BARRELS } from './support/warm';

const app = chain('webpack-4', {
  'note-compiled.js': "module.exports = () => ({ pre: () => require('fs').writeFileSync('compiled', '') });",
  'build.js': `require('webpack')({
    mode: 'development',
    devtool: false,
    entry: './index.js',
    module: { rules: [{ test: /\\.js$/, exclude: /node_modules/, loader: 'babel-loader', options: { cacheDirectory: true } }] },
    plugins: [${listModules()}],
  }, (error, stats) => { if (error || stats.hasErrors()) throw error || new Error(stats.toString('errors-only')); });`,
});

function build(source: string, plugin: string, options: object) {
  app().write({ 'index.js': source, '.babelrc': { plugins: [[plugin, options], './note-compiled.js'] } });
  app().run(['build.js']);
  return { modules: app().readJson('modules.json'), output: app().run(['dist/main.js']) };
}

test("the old options give babel-plugin-import's build", () => {
  const before = build(scripts.LODASH_APP, 'import', scripts.LODASH_OPTIONS);
  expect(build(scripts.LODASH_APP, 'on-demand', scripts.LODASH_OPTIONS)).toEqual(before);
  expect(before.output).toBe(scripts.LODASH_OUTPUT);
  expect(before.modules).not.toContain('lodash/lodash.js');
  expect(app().exec('on-demand', ['check', 'index.js', '--strict'])).toContain('lodash: 1 export split');
});

test.each(scripts.RXJS_AUTO)('%j writes no path that exists only through exports', (options) => {
  expect(build(scripts.RXJS_APP, 'on-demand', options).output).toBe(scripts.RXJS_OUTPUT);
});

test.each([scripts.LODASH_OPTIONS, ...scripts.RXJS_AUTO])('%j compiles nothing on a warm build', (options) => {
  const compiles = () => {
    app().remove('compiled');
    build(`${scripts.LODASH_APP} ${scripts.RXJS_APP}`, 'on-demand', options);
    return existsSync(join(app().directory, 'compiled'));
  };
  expect([compiles(), compiles()]).toEqual([true, false]);
});

test('a warm build sees an edit to a barrel', () => {
  app().write({ 'index.js': '', '.babelrc': { plugins: [['on-demand', WITH_OWN_BARRELS]] } });
  expectBarrelEditSeen(app(), 'index.js', () => {
    app().run(['build.js']);
    return app().readJson('modules.json');
  });
});
