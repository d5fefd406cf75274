import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { node, project, ROOT, run, write } from '../support/project';

const ENTRIES = ['', '/component', '/esbuild', '/vite', '/rollup', '/webpack', '/rspack', '/jest'].map(
  (entry) => `babel-plugin-on-demand${entry}`,
);
const APP = "import { Button } from 'antd'; f(Button);";
const SPLIT = 'import "antd/lib/button/style/css";\nimport _Button from "antd/lib/button";\nf(_Button);\n';

const configFor = (plugin: string) => ({ plugins: [[plugin, { libraryName: 'antd', style: 'css' }]] });
const compiled = (directory: string) =>
  node(['-p', "require('@babel/core').transformFileSync('app.js').code"], directory);

function installing(spec: string, plugin = 'on-demand') {
  const directory = project({ 'package.json': {}, 'app.js': APP, '.babelrc': configFor(plugin) });
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', '@babel/core@7', spec], directory);
  return directory;
}

let tarball: string;
beforeAll(() => {
  const directory = project();
  // Packing would rebuild dist/ under the feet of the other tests, so a copy without that script is packed.
  const manifest = require(join(ROOT, 'package.json'));
  for (const name of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(join(ROOT, name), join(directory, name), { recursive: true });
  run('npm', ['pack'], write(directory, { 'package.json': { ...manifest, scripts: {} } }));
  tarball = join(
    directory,
    readdirSync(directory).find((name) => name.endsWith('.tgz')),
  );
});

describe('from the tarball', () => {
  let directory: string;
  beforeAll(() => void (directory = installing(tarball)));

  test('it compiles, and no bundler is installed or loaded for it', () => {
    expect(compiled(directory)).toBe(SPLIT);
    expect(
      readdirSync(join(directory, 'node_modules')).filter((name) =>
        /^(esbuild|vite|rollup|webpack|@rspack)$/.test(name),
      ),
    ).toEqual([]);
    expect(
      node(
        [
          '-p',
          "require('babel-plugin-on-demand'), Object.keys(require.cache).filter((file) => /dist.text|magic-string|enhanced-resolve/.test(file))",
        ],
        directory,
      ),
    ).toBe('[]\n');
  });

  test('each entry is the same function by require and by import', () => {
    const script = `for (const name of ${JSON.stringify(ENTRIES)}) import(name).then((module) => console.log(typeof module.default, module.default === require(name)));`;
    expect(node(['-e', script], directory)).toBe('function true\n'.repeat(ENTRIES.length));
  });

  test("Next's wrapper can be imported by name", () => {
    const script = "import { withOnDemand } from 'babel-plugin-on-demand/next'; console.log(typeof withOnDemand);";
    expect(node(['--input-type=module', '-e', script], directory)).toBe('function\n');
  });

  test('the command runs', () => {
    expect(run('npx', ['--no', 'on-demand', 'check'], directory)).toContain('antd: 1 export split');
  });

  test('the types check options, from CommonJS and from ESM', () => {
    const source = `import onDemand, { type Options } from 'babel-plugin-on-demand';
      import vite from 'babel-plugin-on-demand/vite';
      import { withOnDemand } from 'babel-plugin-on-demand/jest';
      import { register } from 'babel-plugin-on-demand/node';
      import 'babel-plugin-on-demand/register';
      register({ auto: true, defer: true, exclude: 'legacy' });
      import { withOnDemand as forNext } from 'babel-plugin-on-demand/next';
      export const basePath: string = forNext({ basePath: '/a' }, { auto: true, exclude: /a/ }).basePath;
      export const verbose: boolean = withOnDemand({ verbose: true }, { auto: true, defer: true }).verbose;
      export const later: () => Promise<object> = withOnDemand(async () => ({}), { auto: true });
      // @ts-expect-error
      withOnDemand({}, { auto: true, defer: 'yes' });
      const options: Options = { libraryName: 'antd', customName: (name, file) => file.opts.filename + name };
      // @ts-expect-error
      vite({ libraryName: 'antd', style: 'less' });
      export default [onDemand, vite(options)];`;
    write(directory, {
      'a.cts': source,
      'b.mts': source,
      'tsconfig.json': { compilerOptions: { strict: true, module: 'node16', noEmit: true, types: [] } },
    });
    expect(node([require.resolve('typescript/bin/tsc')], directory)).toBe('');
  });
});

test('under the alias babel-plugin-import, a configuration for that plugin works', () => {
  expect(compiled(installing(`babel-plugin-import@${pathToFileURL(tarball)}`, 'import'))).toBe(SPLIT);
});

test('from a git URL, which has to build itself', () => {
  expect(compiled(installing(`git+${pathToFileURL(ROOT)}`))).toBe(SPLIT);
});
