import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { dist, installed, project, spawn, type Files } from './project';

/** Thirty modules behind a barrel, and a package with a barrel of its own. The one test uses one module of each. */
export const SUITE: Files = {
  ...Object.fromEntries(
    Array.from({ length: 30 }, (_, n) => [`src/parts/p${n}.js`, `export const part${n} = () => ${n};`]),
  ),
  'src/parts/index.js': Array.from({ length: 30 }, (_, n) => `export * from './p${n}.js';`).join('\n'),
  ...installed(
    'kit',
    { main: 'index.js' },
    {
      'index.js': "exports.one = require('./one.js').one;\nexports.two = require('./two.js').two;",
      'one.js': 'exports.one = 1;',
      'two.js': 'exports.two = 2;',
    },
  ),
  'src/one.test.js': `import { one } from 'kit'; import { part1 } from './parts/index.js';
    test('one', () => expect(part1()).toBe(one));`,
};
/** The test file, two barrels, and all that is behind them. */
export const ALL_MODULES = 35;

function contentsOf(directory: string, folder = ''): object {
  const names = readdirSync(join(directory, folder), { withFileTypes: true });
  const entries = names.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return Object.entries(contentsOf(directory, path));
    return statSync(join(directory, path)).isFile() ? [[path, readFileSync(join(directory, path), 'utf8')]] : [];
  });
  return Object.fromEntries(entries);
}

/** Runs the command, and sees to it that it leaves nothing in the project or in the temporary folder. */
export function measure(directory: string, args: string[] = [], executable = process.execPath) {
  const [before, temporary] = [contentsOf(directory), project()];
  const env = { TMPDIR: temporary, TEMP: temporary };
  const { status, stdout, stderr } = spawn(executable, [dist('cli'), 'measure', ...args], directory, { env });
  expect(contentsOf(directory)).toEqual(before);
  expect(readdirSync(temporary).filter((name) => /on-demand|jest/.test(name))).toEqual([]);
  if (args.includes('--json') && !stdout) throw new Error(stderr);
  return { status, stdout, stderr, ...(args.includes('--json') && JSON.parse(stdout)) };
}
