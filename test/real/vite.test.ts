import { join } from 'node:path';
import { drive, link, node, prepared, project, ROOT, type Files } from '../support/project';

const HOSTS = prepared('test/packages/hosts');
const PAGE =
  '<div id="early"></div><div id="late"></div><script>loadLater = (path) => import(path)</script><script type="module" src="/early.js"></script>';

function app(files: Files) {
  const directory = project({ 'package.json': {}, 'index.html': PAGE, ...files }, HOSTS);
  link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
  return directory;
}

const ANTD = [
  { libraryName: 'antd', style: 'css' },
  { libraryName: 'antd', libraryDirectory: 'es', style: 'css' },
  { libraryName: 'antd', auto: true, style: 'css' },
];
const VANT = [
  { libraryName: 'vant', libraryDirectory: 'es', style: true },
  { libraryName: 'vant', auto: true, style: true },
];

describe('the dev server styles a newly met component, with one copy of the library and no reload', () => {
  const render = (name: string, id: string, props: string) =>
    `import { ${name} } from 'antd'; import { createElement } from 'react'; import { createRoot } from 'react-dom/client';
    createRoot(document.getElementById('${id}')).render(createElement(${name}, ${props}, 'text'));`;

  test.each(ANTD)('%j', (options) => {
    const directory = app({
      'early.js': render('Button', 'early', "{ type: 'primary' }"),
      'late.js': `${render('Tag', 'late', "{ color: 'red' }")} globalThis.isOneCopy = (await import('antd')).Tag === Tag;`,
    });
    const result = drive(
      'vite-dev.cjs',
      { options, early: ['.ant-btn', 'backgroundColor'], late: { path: '/late.js', style: ['.ant-tag', 'color'] } },
      directory,
    );
    expect(result).toMatchObject({
      styles: ['rgb(24, 144, 255)', 'rgb(207, 19, 34)'],
      loads: 1,
      isOneCopy: true,
      errors: [],
    });
    expect(result.prebundled.filter((name) => name.startsWith('antd'))).toEqual(['antd']);
  });

  test.each(VANT)('%j', (options) => {
    const directory = app({
      'early.js': "import { createApp } from 'vue'; import Early from './Early.vue'; createApp(Early).mount('#early');",
      'Early.vue':
        '<script setup lang="ts">import { Button } from "vant";</script><template><Button type="primary">text</Button></template>',
      'late.js':
        "import { showNotify } from 'vant'; showNotify({ message: 'text', duration: 0 }); globalThis.isOneCopy = (await import('vant')).showNotify === showNotify;",
    });
    const result = drive(
      'vite-dev.cjs',
      {
        options,
        early: ['.van-button', 'backgroundColor'],
        late: { path: '/late.js', style: ['.van-notify', 'backgroundColor'] },
      },
      directory,
    );
    expect(result).toMatchObject({
      styles: ['rgb(25, 137, 250)', 'rgb(238, 10, 36)'],
      loads: 1,
      isOneCopy: true,
      errors: [],
    });
    expect(result.prebundled.filter((name) => name.startsWith('vant'))).toEqual(['vant']);
  });
});

const RENDER_ANTD = `import { Button } from 'antd'; import { createElement } from 'react'; import { renderToStaticMarkup } from 'react-dom/server'; import { createRequire } from 'node:module';
  export default { html: renderToStaticMarkup(createElement(Button)), hasTable: Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes('antd/lib/table')) };`;
const RENDERED = { html: '<button type="button" class="ant-btn ant-btn-default"></button>', hasTable: false };

describe('on the server, styles do not crash Node', () => {
  test.each(ANTD)('in dev, with %j', (options) => {
    expect(drive('vite-dev.cjs', { options, ssr: '/server.js' }, app({ 'server.js': RENDER_ANTD }))).toEqual(RENDERED);
  });

  test.each(VANT)('in dev, with %j', (options) => {
    expect(
      drive(
        'vite-dev.cjs',
        { options, ssr: '/server.js' },
        app({ 'server.js': "import { Button } from 'vant'; export default Button.name;" }),
      ),
    ).toBe('van-button');
  });

  const config = (options: object) =>
    `import onDemand from 'babel-plugin-on-demand/vite'; export default { plugins: [onDemand(${JSON.stringify(options)})] };`;

  test.each(ANTD)('in a build, with %j', (options) => {
    const directory = app({ 'server.js': RENDER_ANTD, 'vite.config.mjs': config(options) });
    node([join(HOSTS, 'node_modules/vite/bin/vite.js'), 'build', '--ssr', 'server.js'], directory);
    expect(
      JSON.parse(
        node(
          ['-e', "import('./dist/server.mjs').then((result) => console.log(JSON.stringify(result.default)))"],
          directory,
        ),
      ),
    ).toEqual(RENDERED);
  });

  test.each(ANTD)('in Vitest, with %j', (options) => {
    const directory = app({
      'server.js': RENDER_ANTD,
      'vite.config.mjs': config(options),
      'render.test.js': `import { expect, test } from 'vitest'; import result from './server.js'; test('renders', () => expect(result).toEqual(${JSON.stringify(RENDERED)}));`,
      'mock.test.js':
        "import { expect, test, vi } from 'vitest'; import { Button } from 'antd'; vi.mock('antd', () => ({ Button: 1 })); test('is mocked', () => expect(Button).toBe(1));",
    });
    expect(node([join(HOSTS, 'node_modules/vitest/vitest.mjs'), 'run'], directory, { env: { NO_COLOR: '1' } })).toMatch(
      /Tests +2 passed/,
    );
  });
});
