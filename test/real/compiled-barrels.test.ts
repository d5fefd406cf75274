import { join } from 'node:path';
import { BARREL, NAMES } from '../support/barrel';
import { compileUse, HOSTS, namesThatDiffer } from '../support/library';
import { node, prepared, project } from '../support/project';

const PACKAGES = prepared('test/packages/hosts');
const OUT = 'node_modules/shelf';
const keepingModules = (bundler: string) =>
  `import('${bundler}').then((api) => api.${bundler}({ input: 'index.js' })).then((build) => build.write({ dir: '${OUT}', format: 'cjs', preserveModules: true, exports: 'named' }))`;

test.each([
  ['Rollup', keepingModules('rollup'), []],
  ['Rolldown', keepingModules('rolldown'), []],
  [
    'esbuild',
    `require('esbuild').buildSync({ entryPoints: ${JSON.stringify(Object.keys(BARREL))}, outdir: '${OUT}', format: 'cjs', platform: 'node' })`,
    // Its `export * as tools` is a copy of the module's exports, so the split import gives another object.
    ['tools'],
  ],
])('a CommonJS barrel as %s writes it gives the same values', (_, script, copies) => {
  const directory = project({ 'package.json': {}, ...BARREL, [join(OUT, 'package.json')]: {} }, PACKAGES);
  node(['-e', script], directory);
  const { code, reasons } = compileUse(directory, NAMES, { auto: true }, HOSTS.jest);
  expect([reasons, namesThatDiffer(directory, code, 'cjs')]).toEqual([[], copies]);
  const members = `const [split, entry] = [require('./out.cjs').values, require('shelf')].map(({ tools }) => tools);
    JSON.stringify([Object.keys(split), Object.keys(entry), split.inner === entry.inner])`;
  expect(JSON.parse(node(['-p', members], directory))).toEqual([['inner'], ['inner'], true]);
  const imported = compileUse(directory, 'Lamp, shade, Desk', { auto: true }, HOSTS.nodeEsm);
  expect([imported.reasons, namesThatDiffer(directory, imported.code, 'mjs')]).toEqual([[], []]);
});
