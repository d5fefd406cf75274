import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { link, node, prepared, project, ROOT, run, spawn, write } from '../support/project';
import { pack } from '../support/tarball';

const ENTRIES = ['', '/component', '/esbuild', '/vite', '/rollup', '/webpack', '/rspack', '/jest'].map(
  (entry) => `babel-plugin-on-demand${entry}`,
);
const APP = "import { Button } from 'antd'; f(Button);";
const SPLIT = 'import "antd/lib/button/style/css";\nimport _Button from "antd/lib/button";\nf(_Button);\n';

const NODE16 = { module: ts.ModuleKind.Node16 };

const configFor = (plugin: string) => ({ plugins: [[plugin, { libraryName: 'antd', style: 'css' }]] });
const compiled = (directory: string) =>
  node(['-p', "require('@babel/core').transformFileSync('app.js').code"], directory);

const install = (directory: string, ...args: string[]) =>
  run('npm', ['install', '--no-audit', '--no-fund', '--no-update-notifier', '--prefer-offline', ...args], directory);

function installing(spec: string, plugin = 'on-demand') {
  const directory = project({ 'package.json': {}, 'app.js': APP, '.babelrc': configFor(plugin) });
  install(directory, '@babel/core@7', spec);
  return directory;
}

let tarball: string;
beforeAll(() => void (tarball = pack()));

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
          "require('babel-plugin-on-demand'), Object.keys(require.cache).filter((file) => /magic-string|enhanced-resolve/.test(file))",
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
});

describe('in a project without Babel', () => {
  let directory: string;
  beforeAll(() => {
    directory = project({
      'package.json': { sideEffects: false },
      'index.html': '<script type="module" src="/src/app.js"></script>',
      'src/app.js': "import { Button } from './ui/index.js'; console.log(Button);",
      'src/ui/index.js': "export * from './button.js'; export * from './chart.js';",
      'src/ui/button.js': "export const Button = 'button';",
      'src/ui/chart.js': "export const Chart = 'chart';",
    });
    install(directory, tarball);
    for (const name of ['vite', 'vitest', 'esbuild'])
      link(join(prepared('test/packages/hosts'), 'node_modules', name), join(directory, 'node_modules', name));
  });
  const command = (...args: string[]) => spawn(process.execPath, ['node_modules/.bin/on-demand', ...args], directory);

  test('neither Babel nor its types are installed', () => {
    expect(readFileSync(join(directory, 'package-lock.json'), 'utf8')).not.toMatch(
      /node_modules\/@babel\/core|babel__/,
    );
    expect(existsSync(join(directory, 'node_modules/@babel/core'))).toBe(false);
  });

  test('Vite and esbuild skip a barrel', () => {
    const script = `import * as esbuild from 'esbuild'; import forEsbuild from 'babel-plugin-on-demand/esbuild';
      import * as vite from 'vite'; import forVite from 'babel-plugin-on-demand/vite';
      const { metafile } = await esbuild.build({
        entryPoints: ['src/app.js'], bundle: true, write: false, metafile: true, plugins: [forEsbuild({ auto: true })],
      });
      const read = Object.keys(metafile.inputs);
      const list = { name: 'list', buildEnd() { read.push(...this.getModuleIds()); } };
      await vite.build({ logLevel: 'silent', plugins: [forVite({ auto: true }), list], build: { write: false } });
      console.log(read.join().match(/ui.\\w+\\.js/g).join());`;
    expect(node(['--input-type=module', '-e', script], directory)).toBe('ui/button.js,ui/button.js\n');
  });

  test('measure runs Vitest, which leaves our files to Node once they are in node_modules', () => {
    write(directory, {
      'ui.test.js': `import { expect, test } from 'vitest'; import { Button } from './src/ui/index.js';
        test('button', () => expect(Button).toBe('button'));`,
    });
    const { status, stdout, stderr } = command('measure', '--json');
    if (status !== 0) throw new Error(stderr);
    const { modules, tests } = JSON.parse(stdout);
    expect([tests, modules.before - modules.after]).toEqual([1, 2]);
  });

  test.each([[[]], [['--options', '{ auto: true }']], [['--library', 'antd']]])('check %j needs no Babel', (args) => {
    const { stdout, stderr } = command('check', 'src', '--json', ...args);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toMatchObject({ files: 4, failures: [], configuration: { host: 'webpack' } });
  });

  test('an answer for Babel says what to install', () => {
    expect(command('check', 'src', '--caller', 'babel-loader')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('npm install --save-dev @babel/core'),
    });
  });

  /** Our declarations are checked too, with no @types package in sight. */
  function programOf(files: Record<string, string>, options: ts.CompilerOptions = NODE16) {
    write(directory, files);
    return ts.createProgram(
      Object.keys(files).map((name) => join(directory, name)),
      {
        strict: true,
        esModuleInterop: true,
        types: [],
        lib: ['lib.es2020.d.ts'],
        skipDefaultLibCheck: true,
        ...options,
      },
    );
  }
  const problemsOf = (program: ts.Program) =>
    ts
      .getPreEmitDiagnostics(program)
      .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  const releases = (extension: string) =>
    Object.fromEntries(
      readdirSync(join(ROOT, 'test/releases')).map((name) => [
        name.replace(/ts$/, extension),
        readFileSync(join(ROOT, 'test/releases', name), 'utf8'),
      ]),
    );

  test.each<[string, string, ts.CompilerOptions]>([
    ['CommonJS', 'cts', NODE16],
    ['ESM', 'mts', NODE16],
    ['a bundler', 'ts', { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler }],
    ['node10', 'ts', { module: ts.ModuleKind.CommonJS, moduleResolution: ts.ModuleResolutionKind.Node10 }],
  ])('the program of each release compiles for %s', (_, extension, options) => {
    expect(problemsOf(programOf(releases(extension), options))).toEqual([]);
  });

  test("this release's program imports every entry point and every name", () => {
    const { name, version, exports } = require(join(ROOT, 'package.json'));
    const program = programOf(releases('cts'));
    const checker = program.getTypeChecker();
    const imports = program.getSourceFile(join(directory, `${version}.cts`)).statements.filter(ts.isImportDeclaration);
    for (const entry of Object.keys(exports).filter((key) => key !== './package.json')) {
      const own = imports.filter(({ moduleSpecifier }) => moduleSpecifier.getText() === `'${name}${entry.slice(1)}'`);
      expect([entry, own.length > 0]).toEqual([entry, true]);
      const offered = checker.getExportsOfModule(checker.getSymbolAtLocation(own[0].moduleSpecifier));
      const imported = ['default', ...own.flatMap((one) => one.importClause?.getText().match(/\w+/g) ?? [])];
      expect(
        offered.map((symbol) => `${entry} ${symbol.name}`).filter((_, at) => !imported.includes(offered[at].name)),
      ).toEqual([]);
    }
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
    expect(problemsOf(programOf({ 'options.cts': source, 'options.mts': source }))).toEqual([]);
  });
});

test('a Babel that we do not support is left as it is', () => {
  const directory = project({
    'package.json': {},
    'babel/package.json': { name: '@babel/core', version: '9.0.0-alpha.1' },
  });
  install(directory, './babel');
  install(directory, tarball);
  expect(node(['-p', "require('@babel/core/package.json').version"], directory)).toBe('9.0.0-alpha.1\n');
});

test('under the alias babel-plugin-import, a configuration for that plugin works', () => {
  expect(compiled(installing(`babel-plugin-import@${pathToFileURL(tarball)}`, 'import'))).toBe(SPLIT);
});

test('from a git URL, which has to build itself', () => {
  expect(compiled(installing(`git+${pathToFileURL(ROOT)}`))).toBe(SPLIT);
});
