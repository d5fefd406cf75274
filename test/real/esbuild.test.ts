import { join } from 'node:path';
import { sourcesIn } from '../support/compile';
import { dist, installed, node, prepared, project, type Files } from '../support/project';

const HOSTS = prepared('test/packages/hosts');
const APP = "import { Lamp as Light } from 'shelf';\nconsole.log(Light);";

/** `settings` is source text, so that it can hold functions and other plugins. */
function build(files: Files, settings: string) {
  const directory = project(files, HOSTS);
  const script = `const onDemand = require(${JSON.stringify(dist('esbuild'))});
    require('esbuild').build({ entryPoints: ['app.js'], write: false, ...${settings} }).then(({ outputFiles }) => console.log(outputFiles[0].text));`;
  return { directory, output: node(['-e', script], directory) };
}

describe("esbuild-dynamic-import-plugin's call", () => {
  const withOptions = (options: string, files = {}) =>
    build({ 'app.js': APP, ...files }, `{ plugins: [onDemand({ options: [{ libraryName: 'shelf', ${options} }] })] }`);

  test.each([
    ["libraryDirectory: ''", 'import Light from "shelf/lamp";'],
    ['transformToDefaultImport: false', 'import { Lamp as Light } from "shelf/lib/lamp";'],
    ['style: (path) => `${path}.css`', 'import "shelf/lib/lamp.css";\nimport Light from "shelf/lib/lamp";'],
    ['style: () => false', 'import Light from "shelf/lib/lamp";'],
    ["customName: './name.js'", 'import Light from "parts/lamp";'],
  ])('%s', (options, imports) => {
    expect(withOptions(options, { 'name.js': 'module.exports = (name) => `parts/${name}`;' }).output.trim()).toBe(
      `${imports}\nconsole.log(Light);`,
    );
  });

  test('callbacks get the file name', () => {
    const { directory, output } = withOptions('customName: (_, file) => file.opts.filename');
    expect(output).toContain(`from "${join(directory, 'app.js')}"`);
  });

  test.each(['filter: /\\.ts$/', "namespace: 'other'"])('%s narrows the files', (narrowing) => {
    expect(
      build({ 'app.js': APP }, `{ plugins: [onDemand({ options: [{ libraryName: 'shelf' }], ${narrowing} })] }`).output,
    ).toContain('from "shelf";');
  });
});

const PLUGIN = "onDemand({ libraryName: 'shelf' })";

test('a file that needs no change goes on to the next plugin', () => {
  const next =
    "{ name: 'next', setup: (build) => build.onLoad({ filter: /./ }, () => ({ contents: 'loadedByNext()' })) }";
  expect(build({ 'app.js': "console.log('shelf');" }, `{ plugins: [${PLUGIN}, ${next}] }`).output).toContain(
    'loadedByNext()',
  );
});

test('JSX in .js, with the configured factory', () => {
  const { output } = build(
    { 'app.js': "import { make, Lamp } from 'shelf'; use(<Lamp />);" },
    `{ loader: { '.js': 'jsx' }, jsxFactory: 'make', plugins: [${PLUGIN}] }`,
  );
  expect(output).toMatch(/import make from "shelf\/lib\/make";[^]*make\(Lamp, null\)/);
});

test('standard input', () => {
  expect(
    build({}, `{ entryPoints: [], stdin: { contents: ${JSON.stringify(APP)} }, plugins: [${PLUGIN}] }`).output,
  ).toContain('from "shelf/lib/lamp"');
});

test("a compiled file's own source map is continued", () => {
  const map = {
    version: 3,
    sources: ['original.coffee'],
    sourcesContent: ['one\ntwo'],
    names: [],
    mappings: 'AAAA;AACA',
  };
  const { output } = build(
    { 'app.js': `${APP}\n//# sourceMappingURL=app.js.map`, 'app.js.map': map },
    `{ sourcemap: 'inline', plugins: [${PLUGIN}] }`,
  );
  expect(JSON.parse(Buffer.from(output.split('base64,')[1], 'base64').toString()).sources).toEqual(['original.coffee']);
});

test.each([
  ['an ES module', { type: 'module' }, "export * as tools from './tools.js';", 'export const a = 1;', 'shelf/tools'],
  ['CommonJS', {}, "exports.tools = require('./tools.js');", 'exports.__esModule = true;', 'shelf'],
])('a namespace of %s that Node requires is no copy', (_, manifest, index, tools, source) => {
  const { directory, output } = build(
    {
      'app.js': "import { tools } from 'shelf'; console.log(tools === require('shelf').tools);",
      ...installed('shelf', manifest, { 'index.js': index, 'tools.js': tools }),
    },
    "{ platform: 'node', format: 'cjs', plugins: [onDemand({ libraryName: 'shelf', auto: true })] }",
  );
  expect([sourcesIn(output)[0], node(['-e', output], directory).trim()]).toEqual([source, 'true']);
});
