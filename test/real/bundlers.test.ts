import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { builderFor } from '../support/builder';
import { dist, drive, installed, link, node, prepared, project, ROOT, type Files } from '../support/project';

const HOSTS = prepared('test/packages/hosts');
const build = (folder: string) => ({
  [`${folder}/index.js`]: "export { default as Lamp } from './lamp.js'; export { default as Vase } from './vase.js';",
  [`${folder}/lamp.js`]: `export default '${folder} lamp';`,
  [`${folder}/vase.js`]: `export default '${folder} vase';`,
});
const SHELF = installed(
  'shelf',
  {
    exports: {
      '.': { custom: './custom/index.js', browser: './web/index.js', default: './server/index.js' },
      './*': './*',
    },
  },
  { ...build('custom'), ...build('web'), ...build('server') },
);
const AUTO = { libraryName: 'shelf', auto: true };
const USE = "import { Lamp } from 'shelf';\nconsole.log(Lamp);";

describe.each(['esbuild', 'rollup', 'rolldown', 'vite', 'webpack', 'rspack'])('%s', (host) => {
  const buildIn = builderFor(host);
  async function bundle(files: Files, options: object, settings = {}) {
    const directory = project({ 'package.json': {}, ...SHELF, ...files }, HOSTS);
    const result = await buildIn(directory, { entry: Object.keys(files)[0], options, ...settings });
    const loads = (...parts: string[]) =>
      parts.filter((part) => result.modules.some((module) => module.includes(part)));
    return { ...result, directory, loads, run: () => node(['out/main.cjs'], directory).trim() };
  }

  test('reaches the .mjs files of vant by convention', async () => {
    const { errors, loads, run } = await bundle(
      { 'app.js': "import { Tag } from 'vant';\nconsole.log(Tag.name);" },
      { libraryName: 'vant', libraryDirectory: 'es', style: true },
    );
    expect([errors, run()]).toEqual([[], 'van-tag']);
    expect(loads('vant/es/tag/index.css', 'vant/es/index.mjs')).toEqual(['vant/es/tag/index.css']);
  });

  test('builds antd and lodash-es from TypeScript, and the output runs and maps back', async () => {
    const app = `import React from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { Button as Btn, ButtonProps, Table } from 'antd';
import * as _ from 'lodash-es';

const props: ButtonProps = { type: 'primary' };
console.log(renderToStaticMarkup(<Btn {...props}>{_.upperCase('on demand')}</Btn>));`;
    const { errors, warnings, loads, run, directory } = await bundle(
      { 'app.tsx': app },
      {
        libraries: [
          { libraryName: 'antd', libraryDirectory: 'es', style: 'css' },
          { libraryName: 'lodash-es', auto: true },
        ],
      },
    );
    expect([errors, warnings]).toEqual([[], []]);
    expect(run()).toBe('<button type="button" class="ant-btn ant-btn-primary"><span>ON DEMAND</span></button>');
    expect(loads('antd/es/button/style/index.css', 'antd/es/table', 'antd/es/index.js', 'lodash-es/zip.js')).toEqual([
      'antd/es/button/style/index.css',
    ]);

    const [code, map] = ['main.cjs', 'main.cjs.map'].map((name) => readFileSync(join(directory, 'out', name), 'utf8'));
    const lines = code.slice(0, code.search(/["']on demand/)).split('\n');
    expect(originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length })).toMatchObject({
      source: expect.stringMatching(/app\.tsx$/),
      line: 7,
      column: 62,
    });
  });

  test.each([
    [{}, 'web'],
    [{ platform: 'node' }, 'server'],
    [{ conditions: ['custom'] }, 'custom'],
  ])('auto follows %j', async (settings, folder) => {
    const { run, loads } = await bundle({ 'app.mjs': USE }, AUTO, settings);
    expect([run(), loads('/vase.js')]).toEqual([`${folder} lamp`, []]);
  });

  test('leaves out node_modules and what is excluded', async () => {
    const dependent = { 'app.js': "import 'user';", ...installed('user', {}, { 'index.js': USE }) };
    const entriesIn = async (files: Files, options: object) =>
      (await bundle(files, { ...AUTO, ...options })).loads('web/index.js');
    expect(await entriesIn(dependent, { preventFullImport: true })).toEqual(['web/index.js']);
    expect(await entriesIn({ 'src/app.js': USE }, { exclude: 'src/**' })).toEqual(['web/index.js']);
    expect(await entriesIn(dependent, { include: 'node_modules/user' })).toEqual([]);
  });

  test('reports warnings and errors with file and line', async () => {
    const { warnings } = await bundle(
      { 'app.js': USE },
      {
        libraryName: 'shelf',
        customName: 'shelf/web/{{ lowerCase member }}.js',
        customStyleName: 'shelf/web/{{ lowerCase member }}.css',
        stile: 1,
      },
    );
    expect(warnings).toHaveLength(2);
    expect(warnings).toEqual(
      expect.arrayContaining([
        expect.stringContaining('Did you mean "style"?'),
        expect.stringMatching(/app\.js:2[^]*ships no styles/),
      ]),
    );
    const { errors } = await bundle(
      { 'app.js': "import * as S from 'shelf';\n\nconsole.log(S);" },
      { ...AUTO, preventFullImport: true },
    );
    expect(errors).toEqual([expect.stringMatching(/app\.js:3[^]*is used as a value/)]);
  });

  test('warns of a file that it leaves unchanged', async () => {
    const { warnings } = await bundle(
      {
        'app.js': USE,
        'node_modules/shelf/web/index.js': `export * from './lamp.js'; export const Lamp = 1;${' '.repeat(33 * 2 ** 20)}`,
      },
      AUTO,
    );
    expect(warnings).toEqual([expect.stringMatching(/app\.js:2[^]*larger than the limit/)]);
  });

  test('leaves a syntax error to the host', async () => {
    const { errors } = await bundle({ 'app.js': `${USE} const = ;` }, AUTO);
    expect(errors.length).toBeGreaterThan(0);
    expect(errors.join().replaceAll(ROOT, '')).not.toContain('babel-plugin-on-demand');
  });

  test('watch mode sees a changed library', () => {
    const directory = project(
      {
        'package.json': {},
        'app.js': USE,
        ...installed('shelf', { main: 'web/index.js' }, build('web'), 'packages/shelf'),
      },
      HOSTS,
    );
    link(join(directory, 'packages/shelf'), join(directory, 'node_modules/shelf'));
    const watch = {
      before: 'web lamp',
      changes: { 'packages/shelf/web/index.js': "export { default as Lamp } from './vase.js';" },
      after: 'web vase',
    };
    expect(drive('watch.cjs', { host, entry: 'app.js', options: AUTO, watch }, directory)).toEqual({
      before: true,
      after: true,
    });
  });

  test('splits the scripts of Vue files, with the names that only a template uses', async () => {
    const { errors, run, loads } = await bundle(
      {
        'app.js':
          "import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer'; import App from './App.vue'; renderToString(createSSRApp(App)).then(console.log);",
        'App.vue':
          "<script setup>\nimport { Tag } from 'vant';\nimport Plain from './Plain.vue';\n</script>\n<template><Tag><Plain /></Tag></template>",
        'Plain.vue':
          "<script>\nimport { Lamp } from 'shelf';\nexport default { data: () => ({ Lamp }) };\n</script>\n<template>{{ Lamp }}</template>",
      },
      { libraries: [{ libraryName: 'vant', auto: true, style: true }, AUTO] },
    );
    expect(errors).toEqual([]);
    expect(run()).toMatch(/class="van-tag.*web lamp/);
    expect(loads('vant/es/tag/index.css', 'vant/es/picker', 'web/vase.js')).toEqual(['vant/es/tag/index.css']);
  });
});

test.each(['esbuild', 'webpack', 'rspack'])('the plugin for %s holds its options for the command', (entry) => {
  const options = { libraryName: 'kit' };
  expect(require(dist(entry))(options)[Symbol.for('babel-plugin-on-demand.options')]).toBe(options);
});
