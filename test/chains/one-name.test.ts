// How much of a real library a test loads for one name. Each library has an entry of another kind.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { jestBin } from '../support/jest-run';
import { link, prepared, project, ROOT, run, type Files } from '../support/project';

const NODE_24 = join(prepared('test/packages/babel8'), 'node_modules/node/bin/node');
const VITEST = join(prepared('test/packages/hosts'), 'node_modules/vitest/vitest.mjs');

/** The name, and the largest share of the entry's modules that it may load. */
const LIBRARIES: Record<string, [name: string, share: number]> = {
  '@fluentui/react-components': ['Divider', 0.3],
  '@mantine/core': ['Box', 0.3],
  viem: ['formatEther', 0.1],
  'react-day-picker': ['isDateRange', 0.1],
  'naive-ui': ['NDivider', 0.3],
  'semantic-ui-react': ['Divider', 0.6],
  '@nestjs/common': ['HttpStatus', 0.1],
  typeorm: ['EntitySchema', 0.1],
  'radix-ui': ['Separator', 0.3],
};
// Those that declare nothing have to be named.
const NAMED = ['@nestjs/common', 'typeorm', '@mantine/core'];
const OPTIONS = { libraries: [...NAMED.map((libraryName) => ({ libraryName, auto: true })), { auto: true }] };

/** A test for each library, which counts the modules after the one name and then after the whole entry. */
function testFiles(count: string): Files {
  const files = Object.entries(LIBRARIES).flatMap(([library, [name]], index) => [
    [`one-${index}.js`, `import { ${name} } from '${library}'; export const value = ${name};`],
    [`whole-${index}.js`, `import * as entry from '${library}'; export const valueOf = (name) => entry[name];`],
    [
      `${index}.test.js`,
      `import { appendFileSync } from 'node:fs';
      test('${library}', async () => {
        const start = ${count};
        const { value } = await import('./one-${index}.js');
        const one = ${count} - start;
        const fromEntry = (await import('./whole-${index}.js')).valueOf('${name}');
        expect(value).toBeDefined();
        // esbuild's CommonJS gives a namespace as a copy with the same members.
        if (value !== fromEntry) expect({ ...value }).toEqual({ ...fromEntry, default: value.default });
        appendFileSync('counts', JSON.stringify(['${library}', one, ${count} - start]) + '\\n');
      }, 120000);`,
    ],
  ]);
  return Object.fromEntries(files);
}

const RUNNERS = {
  Jest: {
    command: [jestBin(30), '--runInBand', '--no-watchman'],
    files: {
      ...testFiles('Object.keys(require.cache).length'),
      'jest.config.js': `module.exports = require('babel-plugin-on-demand/jest').withOnDemand({
        cacheDirectory: '<rootDir>/node_modules/.cache/jest',
        transform: { '\\\\.js$': ${JSON.stringify(join(prepared('test/packages/jest30'), 'node_modules/@swc/jest'))} },
      }, ${JSON.stringify(OPTIONS)});`,
    },
  },
  Vitest: {
    command: [VITEST, 'run', '--maxWorkers=1'],
    files: {
      ...testFiles('globalThis.loaded.size'),
      'count.js': `import { registerHooks } from 'node:module'; globalThis.loaded = new Set();
        registerHooks({ load: (url, context, next) => (url.includes('/entries/node_modules/') && loaded.add(url), next(url, context)) });`,
      'vitest.config.mjs': `import onDemand from 'babel-plugin-on-demand/vite';
        export default { plugins: [onDemand(${JSON.stringify(OPTIONS)})], test: { globals: true, setupFiles: './count.js' } };`,
    },
  },
};

test.each(Object.entries(RUNNERS))(
  '%s loads a small share of each library, and the same value',
  (runner, { command, files }) => {
    const directory = project({ 'package.json': { name: 'app' }, ...files }, prepared('test/packages/entries'));
    link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
    run(NODE_24, command, directory);
    const counts = readFileSync(join(directory, 'counts'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    if (process.env.VERBOSE) process.stdout.write(`${runner}: ${counts.map((row) => row.join(' ')).join(', ')}\n`);
    expect(counts).toHaveLength(Object.keys(LIBRARIES).length);
    expect(counts.filter(([library, one, whole]) => one > whole * LIBRARIES[library][1])).toEqual([]);
  },
);
