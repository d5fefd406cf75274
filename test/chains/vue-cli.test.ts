import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { chain, configured, type Setup } from './support/chain';
import * as pages from './support/pages';
import { expectBarrelEditSeen, WITH_OWN_BARRELS } from './support/warm';

const app = chain('vue-cli', {
  'public/index.html': pages.html(),
  'src/Counter.vue': `<template><van-button type="primary" @click="count++">clicks: {{ count }}</van-button></template>
    <script>
    import { Button } from 'vant';
    export default { components: { VanButton: Button }, data: () => ({ count: 0 }) };
    </script>`,
  'src/main.js': `import Vue from 'vue';
    import Counter from './Counter.vue';
    new Vue({ render: (h) => h(Counter) }).$mount('#root');`,
  'vue.config.js': `module.exports = {
    productionSourceMap: false,
    configureWebpack: { plugins: [${pages.listModules()}], optimization: { minimize: false } },
  };`,
});

function build(setup: Setup) {
  app().write(configured('Vue CLI', setup));
  app().exec('vue-cli-service', ['build']);
  return {
    modules: app().readJson('modules.json'),
    // Their names hold the hash of their content.
    sheets: readdirSync(join(app().directory, 'dist'), { recursive: true }).filter((file) => /\.css$/.test(`${file}`)),
  };
}

test("the old options give babel-plugin-import's build", () => {
  const before = build({ plugin: 'import' });
  expect(build({})).toEqual(before);
  pages.expectOnlyButton(before.modules, 'vant');
  expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(pages.VANT_GREEN));
});

test('the command finds the options', () => {
  app().write(configured('Vue CLI'));
  expect(app().exec('on-demand', ['check', 'src', '--strict'])).toContain('vant: 1 export split');
});

// The entry of vant 2 registers every component if the page has a global Vue.
test.each([
  [{ libraryName: 'vant', auto: true, style: true }, pages.VANT_GREEN],
  [{ auto: true }, pages.UNSTYLED],
])('%j keeps the entry', (options, background) => {
  expect(build({ options }).modules).toContain('vant/es/index.js');
  expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(background));
});

test('an override leads past that entry', () => {
  const overrides = { Button: { path: 'vant/es/button', export: 'default' } };
  const options = { libraryName: 'vant', auto: true, style: true, overrides };
  pages.expectOnlyButton(build({ options }).modules, 'vant');
  expect(pages.visit(app(), 'dist')).toEqual(pages.workingPage(pages.VANT_GREEN));
});

test('a warm build sees an edit to a barrel', () => {
  expectBarrelEditSeen(app(), 'src/main.js', () => build({ options: WITH_OWN_BARRELS }).modules);
});
