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
    // Its `export * as tools` is a copy that only the entry holds.
    ['defined-in-entry'],
  ],
])('a CommonJS barrel as %s writes it gives the same values', (_, script, staying) => {
  const directory = project({ 'package.json': {}, ...BARREL, [join(OUT, 'package.json')]: {} }, PACKAGES);
  node(['-e', script], directory);
  const { code, reasons } = compileUse(directory, NAMES, { auto: true }, HOSTS.jest);
  expect([reasons, namesThatDiffer(directory, code, 'cjs')]).toEqual([staying, []]);
  const imported = compileUse(directory, 'Lamp, shade, Desk', { auto: true }, HOSTS.nodeEsm);
  expect([imported.reasons, namesThatDiffer(directory, imported.code, 'mjs')]).toEqual([[], []]);
});
