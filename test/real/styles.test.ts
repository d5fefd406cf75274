import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import onDemand from '../../src';
import component from '../../src/component';
import { sourcesIn } from '../support/compile';
import { compileUse, HOSTS } from '../support/library';
import { drive, prepared, project } from '../support/project';

prepared('test/packages/bundler-plugins');

/** The sheets that importing these specifiers loads, in order. These libraries' style modules only import. */
function sheetsOf(specifiers: string[], packages: string, folder = packages, sheets = new Set<string>()) {
  for (const specifier of specifiers) {
    const path = join(specifier.startsWith('.') ? folder : packages, specifier);
    const file = ['.js', '.mjs', '/index.js', '/index.mjs', ''].map((end) => path + end).find(existsSync);
    if (file === undefined) throw new Error(`${specifier} does not exist`);
    if (/\.(css|less|scss)$/.test(file)) sheets.add(file.slice(packages.length + 1));
    else sheetsOf(readFileSync(file, 'utf8').match(/(?<=^import ["'])[^"']+/gm) ?? [], packages, dirname(file), sheets);
  }
  return [...sheets];
}

test.each([
  ['element-plus', 'test/packages/libraries', 'css', 116],
  ['vant', 'test/packages/libraries', true, 110],
  ['antd', 'test/packages/hosts', 'css', 60],
])("each component of %s gets the sheets that the library's own tools give it", (libraryName, parent, style, least) => {
  const directory = project({ 'package.json': {} }, prepared(parent));
  const packages = join(prepared(parent), 'node_modules');
  const prescribed: Record<string, string[]> = drive('prescribed-styles.cjs', { libraryName }, directory);
  const expected = {};
  const actual = {};
  for (const [name, specifiers] of Object.entries(prescribed)) {
    const { imports } = compileUse(directory, name, { libraryName, auto: true, style });
    // element-plus's resolver lists the base sheet first, even for a component whose own style module is empty.
    const hasOwnSheets = sheetsOf(specifiers.slice(-1), packages).length > 0;
    expected[name] = hasOwnSheets ? sheetsOf(specifiers, packages) : [];
    actual[name] = sheetsOf(sourcesIn(imports.filter((line) => !line.includes(' from ')).join('\n')), packages);
  }
  expect(Object.keys(prescribed).length).toBeGreaterThanOrEqual(least);
  expect(actual).toEqual(expected);
});

test.each([
  ['babel-plugin-import', onDemand],
  ['babel-plugin-component', component],
])("element-ui's CollapseTransition comes from its own module, with the options of %s", (_, plugin) => {
  const directory = project({}, prepared('examples/element-ui-webpack'));
  const options = { libraryName: 'element-ui', style: false };
  expect(compileUse(directory, 'CollapseTransition', options, { ...HOSTS.bundler, plugin }).sources).toEqual([
    expect.stringMatching(/^element-ui\/lib\/transitions\/collapse-transition(\.js)?$/),
  ]);
});
