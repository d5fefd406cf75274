import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks } from '../support/docs';
import { pack } from '../support/tarball';
import { App } from './support/chain';
import { npm, STORE, stored } from './support/installs';
import * as scripts from './support/scripts';
import { BABEL, PEER, RXJS, VERSIONS } from './support/versions';

const { dependencies, before } = VERSIONS['package-managers'];
const MANIFEST = {
  name: 'app',
  private: true,
  dependencies: {
    ...PEER,
    ...BABEL,
    ...RXJS,
    '@babel/plugin-transform-modules-commonjs': '7.29.17',
    lodash: '4.18.1',
    ramda: '0.32.0',
  },
};

describe.each([
  // Yarn uses Plug'n'Play unless it is told otherwise.
  { manager: 'yarn', lock: 'yarn.lock', node: ['node'], key: /^ {2}resolution: (.*)/gm },
  { manager: 'pnpm', lock: 'pnpm-lock.yaml', node: ['exec', 'node'], key: /^ {2}(\S+@\d\S*):\n {4}resolution/gm },
])('$manager', ({ manager, lock, node, key }) => {
  let app: App;
  let manage: (...args: string[]) => string;
  let lockedBefore: string[];
  const locked = () => [...app.read(lock).matchAll(key)].map((match) => match[1]);
  const [add, check] = codeBlocks('docs/recipes.md')
    .flatMap(({ text }) => text.split('\n'))
    .filter((line) => line.startsWith(`${manager} `))
    .map((line) => line.split(' ').slice(1));

  beforeAll(() => {
    app = new App('package-managers');
    for (const name of ['node_modules', 'package-lock.json']) app.remove(name);
    app.write({ 'package.json': MANIFEST, [lock]: '' });
    const tarball = pack();
    copyFileSync(tarball, join(app.directory, tarball.split(/[\\/]/).pop()));
    const env = {
      YARN_NPM_REGISTRY_SERVER: npm(['config', 'get', 'registry'], app.directory).trim(),
      YARN_GLOBAL_FOLDER: join(STORE, 'yarn'),
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
      npm_config_store_dir: join(STORE, 'pnpm'),
      npm_config_frozen_lockfile: 'false',
    };
    manage = (...args) => app.run([join(stored(dependencies, before), 'node_modules/.bin', manager), ...args], env);
    manage('install');
    lockedBefore = locked();
    manage(...add);
  });

  function build(source: string, plugin: string, options: object) {
    app.write({
      'src/index.js': source,
      '.babelrc': { plugins: [[plugin, options], '@babel/transform-modules-commonjs'] },
      'build.js':
        "require('fs').writeFileSync('out.js', require('@babel/core').transformFileSync('src/index.js').code);",
    });
    manage(...node, 'build.js');
    return { code: app.read('out.js'), output: manage(...node, 'out.js') };
  }

  test('installing changes no other package', () => {
    expect(lockedBefore.length).toBeGreaterThan(40);
    expect(locked()).toEqual(expect.arrayContaining(lockedBefore));
  });

  test("the old options give babel-plugin-import's build", () => {
    const expected = build(scripts.LODASH_APP, 'import', scripts.LODASH_OPTIONS);
    expect(build(scripts.LODASH_APP, 'on-demand', scripts.LODASH_OPTIONS)).toEqual(expected);
    expect(expected.output).toBe(scripts.LODASH_OUTPUT);
    expect(manage(...check)).toContain('lodash: 1 export split');
  });

  test.each(scripts.RXJS_AUTO)('%j', (options) => {
    const { code, output } = build(scripts.RXJS_APP, 'on-demand', options);
    expect(code).not.toContain('require("rxjs")');
    expect(output).toBe(scripts.RXJS_OUTPUT);
  });

  test('verify corrects a path that does not exist', () => {
    const source = "import { splitEvery } from 'ramda'; console.log(JSON.stringify(splitEvery(2, [1, 2, 3])));";
    const { code, output } = build(source, 'on-demand', { libraryName: 'ramda', libraryDirectory: 'src' });
    expect(code).toContain('ramda/src/splitEvery');
    expect(output).toBe('[[1,2],[3]]\n');
  });
});
