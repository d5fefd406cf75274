import { copyFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { codeBlocks } from '../support/docs';
import { pack } from '../support/tarball';
import { App } from './support/chain';
import { npm } from './support/installs';

const VANT = { libraryName: 'vant', style: true };
const ELEMENT = { libraryName: 'element-ui', styleLibraryName: 'theme-chalk' };
const BASE = 'element-ui/lib/theme-chalk/base.css';
const SOURCE = `import './reset.css';
  import { Button, Cell } from 'vant';
  import { Input, Tag } from 'element-ui';
  import './own.css';
  console.log(Tag, Button);
  console.log(Cell, Input);`;

const blockIn = (language: string) => codeBlocks('docs/migration.md').find((block) => block.language === language).text;

/** The cascade follows the order in which sheets are first loaded. Both orders of the two plugins are compiled. */
function sheets(app: App, importPlugin: string, componentPlugin: string): string[][] {
  const plugins = [
    [importPlugin, VANT],
    [componentPlugin, ELEMENT],
  ];
  return [plugins, [...plugins].reverse()].map((list) => {
    app.write({ '.babelrc': { plugins: list } });
    const code = app.run(['-p', "require('@babel/core').transformFileSync('index.js').code"]);
    const paths = [...new Set(code.match(/[\w./-]+(\.css|\/style)(?=["'])/g))];
    // The theme's base is left out of the comparison, since the component dialect moves it ahead of the theme's sheets.
    expect(paths).toContain(BASE);
    return paths.filter((path) => path !== BASE);
  });
}

let tarball: string;
let original: string[][];

function installing(...args: string[]) {
  const app = new App('aliases', { 'index.js': SOURCE });
  copyFileSync(tarball, join(app.directory, basename(tarball)));
  if (args.length) app.install(...args);
  return app;
}

beforeAll(() => {
  tarball = pack();
  original = sheets(installing(), 'import', 'component');
  expect(original[0]).toHaveLength(6);
});

describe('under its own name', () => {
  let app: App;
  beforeAll(() => void (app = installing(tarball)));

  test.each([
    ['on-demand', 'component'],
    ['import', 'babel-plugin-on-demand/component'],
    ['on-demand', 'babel-plugin-on-demand/component'],
  ])('%s with %s keeps the order of the CSS', (importPlugin, componentPlugin) => {
    expect(sheets(app, importPlugin, componentPlugin)).toEqual(original);
  });
});

describe('under the alias babel-plugin-import', () => {
  let app: App;
  beforeAll(() => void (app = installing(...blockIn('sh').trim().split(' ').slice(2))));

  test('beside babel-plugin-component, it keeps the order of the CSS', () => {
    expect(sheets(app, 'import', 'component')).toEqual(original);
  });

  test('in both dialects, as the page has it, it keeps the order of the CSS', () => {
    const [[importPlugin, vant], [componentPlugin, element]] = JSON.parse(blockIn('jsonc')).plugins;
    expect([vant, element]).toEqual([VANT, ELEMENT]);
    npm(['uninstall', 'babel-plugin-component'], app.directory);
    expect(sheets(app, importPlugin, componentPlugin)).toEqual(original);
  });
});

test('under the alias babel-plugin-component, the main entry warns of the options that it does not take', () => {
  const app = installing(`babel-plugin-component@file:./${basename(tarball)}`);
  expect(() => sheets(app, 'import', 'component')).toThrow('"styleLibraryName" is unknown');
});
