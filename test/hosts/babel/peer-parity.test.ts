import { join, relative } from 'node:path';
import onDemand from '../../../src';
import component from '../../../src/component';
import { babel, sourcesIn, split } from '../../support/compile';
import { project } from '../../support/project';

/** Both peers keep state in their modules, so each use gets a fresh copy. */
function fresh(name: string) {
  let plugin;
  jest.isolateModules(() => void (plugin = require(name)));
  return plugin.default ?? plugin;
}

describe('babel-plugin-import gives the same text', () => {
  const PROGRAMS = {
    calls:
      "import React from 'react';\nimport { Lamp, WallClock, QRCode as Q, unused } from 'shelf';\nWallClock(Lamp.Drawer, Q, nested(Lamp));",
    statements:
      "// Head.\nimport { A, B, C, D, E, F } from 'shelf';\n\n// Body.\nif (f(A) && B) x.y = C;\nclass K extends D { m() { return [g(F), E]; } }",
    jsx: "import { Desk, Lamp, Vase, notify } from 'shelf';\nexport default <Desk.Top a={notify(1)}><Lamp>{list.map(() => <Vase />)}</Lamp></Desk.Top>;",
    members: "import S from 'shelf';\nimport * as N from 'shelf';\nS.debounce(N.H1, N.H2, S.H3);",
    takenName: "import { Lamp } from 'shelf';\nconst _Lamp = Lamp;\nexport default { Lamp: Lamp, _Lamp };",
  };
  const OPTIONS = [
    {},
    { style: true, libraryDirectory: 'es' },
    { style: 'css', camel2UnderlineComponentName: true, fileName: 'index' },
    { libraryDirectory: '', camel2DashComponentName: false, transformToDefaultImport: false },
    { styleLibraryDirectory: 'theme', style: true },
    { customName: (name: string) => `other/${name}`, style: (path: string) => path.length % 2 === 0 && `${path}.css` },
    { customStyleName: () => 'shared.css' },
    { customName: () => 'shelf/all', transformToDefaultImport: false },
  ];
  const PRESETS = [
    ['@babel/preset-react'],
    [
      ['@babel/preset-env', { targets: { node: 'current' } }],
      ['@babel/preset-react', { runtime: 'automatic' }],
    ],
  ];

  test.each(
    Object.entries(PROGRAMS).flatMap(([name, code]) => OPTIONS.map((options) => [name, options, code] as const)),
  )('%s with %j', (_, options, code) => {
    for (const presets of PRESETS) {
      const [ours, theirs] = [onDemand, fresh('babel-plugin-import')].map(
        (plugin) => babel(code, { presets, plugins: [[plugin, { libraryName: 'shelf', ...options }]] }).code,
      );
      expect(ours).toBe(theirs);
    }
  });

  test('named instances', () => {
    const code =
      "import { Lamp, Vase } from 'shelf';\nimport { Rake, Hoe } from 'shed';\nuse(Rake, Lamp, [Vase, Hoe]);";
    const [ours, theirs] = [onDemand, fresh('babel-plugin-import')].map(
      (plugin) =>
        babel(code, {
          plugins: ['shelf', 'shed'].map((libraryName) => [plugin, { libraryName, style: true }, libraryName]),
        }).code,
    );
    expect(ours).toBe(theirs);
  });
});

describe('babel-plugin-component loads the same modules', () => {
  const PROGRAMS = {
    named:
      "import { Button, QRCode, MessageBox } from 'element-ui';\nVue.use(Button); Vue.use(QRCode); MessageBox.alert();",
    whole: "import E from 'element-ui';\nVue.use(E);",
    both: "import E, { Button } from 'element-ui';\nVue.use(E); Vue.use(Button);",
  };
  const OPTIONS = [
    {},
    { libDir: 'packages', camel2Dash: false },
    { style: false },
    { style: 'index.less' },
    { ext: '.scss' },
    { root: 'index' },
    { styleLibraryName: 'theme-chalk' },
    { styleLibraryName: 'theme-chalk', ext: '.less', root: 'main' },
    { styleLibrary: { name: 'dark', base: false } },
    { styleLibrary: { name: 'dark', base: true, path: '[module]/index.css' } },
    { styleLibrary: { name: 'dark', root: '/all' } },
  ];
  const loadedBy = (plugin: object, code: string, options: object) =>
    [...new Set(sourcesIn(split(code, options, { plugin }).code))].sort();

  test.each(
    Object.entries(PROGRAMS).flatMap(([name, code]) => OPTIONS.map((options) => [name, options, code] as const)),
  )('%s with %j', (_, options, code) => {
    expect(loadedBy(component, code, options)).toEqual(loadedBy(fresh('babel-plugin-component'), code, options));
  });

  test.each([false, true])('a theme in the working directory, with mixin %s', (mixin) => {
    const directory = project({
      'theme/base.css': '',
      'theme/button.css': '',
      ...(mixin ? {} : { 'theme/q-r-code.css': '', 'theme/message-box.css': '' }),
    });
    const options = () => ({ styleLibrary: { name: `~${relative('.', directory)}/theme`, base: true, mixin } });
    const ours = loadedBy(component, PROGRAMS.named, options());
    expect(ours).toContain(join(directory, 'theme/button.css'));
    expect(ours).toEqual(loadedBy(fresh('babel-plugin-component'), PROGRAMS.named, options()));
  });

  test('but every assignment gets a declared name in CommonJS', () => {
    const code =
      "import { Notification } from 'element-ui';\napi.open = Notification; api.ok = Notification.success; api.bad = Notification.error;";
    const Notification = { success: 1, error: 2 };
    const api = {};
    new Function(
      'require',
      'api',
      babel(code, { plugins: [component, '@babel/plugin-transform-modules-commonjs'] }).code,
    )(() => Notification, api);
    expect(api).toEqual({ open: Notification, ok: 1, bad: 2 });
  });

  test('but keeps no state between files', () => {
    const plugins = [[component, { styleLibraryName: 'theme-chalk' }]];
    const [named, whole, namedAgain, wholeAgain] = [PROGRAMS.named, PROGRAMS.whole, PROGRAMS.named, PROGRAMS.whole].map(
      (code) => babel(code, { plugins }).code,
    );
    expect([namedAgain, wholeAgain]).toEqual([named, whole]);
    expect(sourcesIn(whole)).toEqual(['element-ui/lib/theme-chalk/index.css', 'element-ui/lib']);
  });
});
