// The graphs of test/deciding/module-graphs.test.ts, split by hosts that see other text than Babel does.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JestProject } from '../support/jest-run';
import { expectSameMeaning, generateGraph, OBSERVE, programFor, SEEDS } from '../support/module-graph';
import { dist, node, prepared, project, type Files } from '../support/project';

/** Each graph as a package of the project. The modules are TypeScript, which is what keeps `import { type A }`. */
function graphFiles(): Files {
  const files: Files = { 'package.json': { name: 'app' } };
  const asTypeScript = (text: string) => text.replace(/\.js\b/g, '.ts');
  for (const seed of SEEDS) {
    const graph = generateGraph(seed, { sheets: true, readers: true });
    const sideEffects = graph.sideEffects && graph.sideEffects.map(asTypeScript);
    files[`${seed}/package.json`] = { name: `graph-${seed}`, sideEffects };
    const kit = Object.entries(graph.files).map(([name, code]) => [`kit/${name}`, code]);
    for (const [name, code] of [...kit, ...Object.entries(programFor(graph.names, './kit/index.js'))])
      files[asTypeScript(`${seed}/${name}`)] = asTypeScript(code);
  }
  return files;
}

const observing = (load: string, done: string) => `${OBSERVE}
  async function observeAll() {
    const observed = [];
    ${SEEDS.map((seed) => `observed.push(await observe(() => ${load}('./${seed}/main.ts'), () => ${load}('./${seed}/kit/index.ts')));`).join('\n')}
    require('fs').writeFileSync('observed.json', JSON.stringify(observed));
  }
  ${done}`;
const observedIn = (directory: string) => JSON.parse(readFileSync(join(directory, 'observed.json'), 'utf8'));

test('the Jest transformer keeps the meaning of generated graphs', () => {
  const [plain, split] = [undefined, { auto: true }].map((given) => {
    const files = { ...graphFiles(), 'a.test.js': observing('require', "test('all', observeAll, 200000);") };
    const jest = new JestProject('@swc/jest', files, { options: given });
    expect(jest.run().failures).toEqual([]);
    return observedIn(jest.directory);
  });
  expectSameMeaning(SEEDS, plain, split);
});

test('esbuild keeps the meaning of generated graphs', () => {
  const [plain, split] = ['', `require(${JSON.stringify(dist('esbuild'))})({ auto: true })`].map((plugin) => {
    const files = {
      ...graphFiles(),
      'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } },
      'all.cjs': observing('require', 'observeAll();'),
    };
    const directory = project(files, prepared('test/packages/hosts'));
    // Without tree shaking, whatever is left out was left out by the plugin.
    const build = `require('esbuild').build({ entryPoints: ['all.cjs'], bundle: true, platform: 'node', outfile: 'out.cjs', logLevel: 'error',
      ignoreAnnotations: true, loader: { '.css': 'js' }, plugins: [${plugin}] }).then(() => require('./out.cjs'))`;
    node(['-e', build], directory);
    return observedIn(directory);
  });
  expectSameMeaning(SEEDS, plain, split);
});
