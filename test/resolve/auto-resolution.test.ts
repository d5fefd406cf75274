import fs from 'node:fs';
import { join } from 'node:path';
import { captureWarnings } from '../support/compile';
import { compileUse, HOSTS, withShelf } from '../support/library';
import { installed, link, project, write } from '../support/project';

const warnings = captureWarnings();
const AUTO = { auto: true };
const esBuild = (folder: string, module = 'lamp') => ({
  [`${folder}index.js`]: `export { default as Lamp } from './${module}.js';`,
  [`${folder}${module}.js`]: 'export default {};',
});
const commonJsBuild = { 'lib/index.js': "exports.Lamp = require('./lamp');", 'lib/lamp.js': 'module.exports = {};' };
const lampIn = (directory: string, host?, options = {}) =>
  compileUse(directory, 'Lamp', { ...AUTO, ...options }, host).sources;

describe('the build is the one that the host loads', () => {
  const builds = {
    ...commonJsBuild,
    ...esBuild('es/'),
    ...esBuild('web/'),
    ...esBuild('native/'),
    ...esBuild('node/'),
    'node/package.json': { type: 'module' },
  };
  const byFields = {
    main: 'lib/index.js',
    module: 'es/index.js',
    browser: 'web/index.js',
    'react-native': 'native/index.js',
  };
  const byConditions = {
    exports: {
      '.': {
        'react-native': './native/index.js',
        browser: './web/index.js',
        module: './es/index.js',
        import: './node/index.js',
        require: './lib/index.js',
      },
      './*': './*',
    },
  };

  test.each([
    ['bundler', 'shelf/web/lamp', 'shelf/web/lamp.js'],
    ['serverBundler', 'shelf/es/lamp', 'shelf/es/lamp.js'],
    ['jest', 'shelf/lib/lamp', 'shelf/lib/lamp.js'],
    ['nodeEsm', 'shelf/lib/lamp.js', 'shelf/node/lamp.js'],
    ['metro', 'shelf/native/lamp', 'shelf/native/lamp.js'],
  ])('%s', (host, ...expected) => {
    expect([byFields, byConditions].flatMap((manifest) => lampIn(withShelf(manifest, builds), HOSTS[host]))).toEqual(
      expected,
    );
  });

  test('resolve overrides it', () => {
    expect(lampIn(withShelf(byFields, builds), HOSTS.jest, { resolve: { mainFields: ['module'] } })).toEqual([
      'shelf/es/lamp',
    ]);
    expect(lampIn(withShelf(byConditions, builds), HOSTS.bundler, { resolve: { conditions: ['require'] } })).toEqual([
      'shelf/lib/lamp.js',
    ]);
  });

  test('where Node or a bundler might load the file, a name that differs between builds stays', () => {
    expect(lampIn(withShelf(byFields, builds, { 'package.json': { type: 'module' } }), HOSTS.unknown)).toEqual([
      'shelf',
    ]);
    expect(warnings).toEqual([expect.stringContaining('It is not clear which build of "shelf" will be loaded')]);
  });

  test("Metro's platform files keep a specifier that fits every platform", () => {
    const directory = withShelf(
      {},
      {
        'index.js': "export { default as Lamp } from './lamp';",
        'lamp.ios.js': 'export default 1;',
        'lamp.android.js': 'export default 2;',
      },
    );
    expect(lampIn(directory, HOSTS.metro)).toEqual(['shelf/lamp']);
  });
});

describe('only specifiers that work', () => {
  test('a public subpath is preferred', () => {
    const exports = { '.': './es/index.js', './Lamp': './es/lamp.js', './es/*': './es/*' };
    expect(lampIn(withShelf({ exports }, esBuild('es/')))).toEqual(['shelf/Lamp']);
  });

  test('the browser field replaces a module', () => {
    const directory = withShelf(
      { browser: { './lamp.js': './lamp-web.js' } },
      { ...esBuild(''), 'lamp-web.js': 'export default {};' },
    );
    expect([lampIn(directory), lampIn(directory, HOSTS.serverBundler)]).toEqual([['shelf/lamp-web'], ['shelf/lamp']]);
  });

  test('a dependency of the library is not reached into', () => {
    const directory = withShelf(
      {},
      { 'index.js': "export { Lamp } from 'bulbs';" },
      installed('bulbs', {}, esBuild('')),
    );
    expect(compileUse(directory, 'Lamp', AUTO)).toMatchObject({ sources: ['shelf'], reasons: ['from-dependency'] });
  });

  test.each(['node_modules/.pnpm/shelf@1.0.0/node_modules/shelf', 'packages/shelf'])(
    'through a link to %s',
    (folder) => {
      const directory = project(installed('shelf', {}, esBuild(''), folder));
      link(join(directory, folder), join(directory, 'node_modules/shelf'));
      expect(lampIn(directory)).toEqual(['shelf/lamp']);
    },
  );

  test('under an npm alias', () => {
    expect(lampIn(project(installed('real-name', {}, esBuild(''), 'node_modules/shelf')))).toEqual(['shelf/lamp']);
  });

  test('with two installed versions', () => {
    const directory = withShelf(
      {},
      esBuild(''),
      installed('shelf', {}, esBuild('', 'light'), 'old/node_modules/shelf'),
    );
    expect([lampIn(directory), lampIn(directory, { ...HOSTS.bundler, file: 'old/app.js' })]).toEqual([
      ['shelf/lamp'],
      ['shelf/light'],
    ]);
  });

  test('for a relative library', () => {
    expect(lampIn(project(esBuild('widgets/')), undefined, { libraryName: './widgets' })).toEqual(['./widgets/lamp']);
  });

  test('a library that is not installed warns once and stays', () => {
    expect([lampIn(project()), lampIn(project())]).toEqual([['shelf'], ['shelf']]);
    expect(warnings).toEqual([expect.stringContaining('"auto" cannot find "shelf"')]);
  });
});

test('the style is that of the folder that provides the name', () => {
  const directory = withShelf(
    {},
    {
      'index.js': "export * from './alert/index.js';",
      'alert/index.js': "export { showAlert } from './src/call.js';",
      'alert/src/call.js': 'export function showAlert() {}',
      'alert/style/css.js': '',
    },
  );
  expect(compileUse(directory, 'showAlert', { ...AUTO, style: 'css' }).sources).toEqual([
    'shelf/alert/style/css',
    'shelf/alert/src/call',
  ]);
});

describe('staleness', () => {
  test('an upgrade gives fresh paths in the same process, and Babel is told which files count', () => {
    const directory = withShelf({}, esBuild(''));
    expect(compileUse(directory, 'Lamp', AUTO).dependencies).toEqual(
      expect.arrayContaining(['package.json', 'index.js'].map((name) => join(directory, 'node_modules/shelf', name))),
    );
    write(directory, installed('shelf', { version: '2.0.0' }, esBuild('', 'light')));
    expect(lampIn(directory)).toEqual(['shelf/light']);
  });

  test('an edited barrel does too', () => {
    const directory = project(esBuild('widgets/'));
    lampIn(directory, undefined, { libraryName: './widgets' });
    write(directory, esBuild('widgets/', 'light'));
    expect(lampIn(directory, undefined, { libraryName: './widgets' })).toEqual(['./widgets/light']);
  });

  test('a barrel is read once, and modules of other names not at all', () => {
    const directory = withShelf(
      {},
      {
        'index.js': "export { a } from './a.js'; export { b } from './b.js'; export { c } from './c.js';",
        'a.js': 'export let a;',
        'b.js': 'export let b;',
        'c.js': 'export let c;',
      },
    );
    const read = jest.spyOn(fs, 'readFileSync');
    for (const name of ['a', 'b', 'a']) compileUse(directory, name, AUTO);
    const scripts = read.mock.calls.flatMap(([path]) => /shelf.(\w+\.js)$/.exec(String(path))?.[1] ?? []);
    expect(scripts).toEqual(['index.js', 'a.js', 'b.js']);
  });
});
