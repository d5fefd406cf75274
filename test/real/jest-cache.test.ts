import { spawn } from 'node:child_process';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inFullRun } from '../support/full-run';
import { kit, library, noting } from '../support/jest-cases';
import { configFor, JestProject, summarise, type Setup } from '../support/jest-run';
import type { Files } from '../support/project';

const AUTO = { auto: true };
const expecting = (values: string[], head = '', skips = true) => ({
  'a.test.js': `import { page } from './page'; ${head}
    test('a', () => expect([page(), ${skips} && globalThis.loaded]).toEqual([${JSON.stringify(values)}, ${skips && undefined}]));`,
});
const APP: Files = {
  'package.json': { name: 'app', sideEffects: false },
  ...kit('kit'),
  'ui/index.js': `export * from './field.js'; export * from './other.js'; export * from './unused.js';`,
  'ui/field.js': `export const Field = () => 'old Field';`,
  'ui/other.js': `export const Other = 0;`,
  'ui/unused.js': noting('unused', 'export const Unused = 0;'),
  'page.js': `import { Button } from 'kit'; import { Field } from './ui/index.js'; export const page = () => [Button(), Field()];`,
  ...expecting(['kit Button', 'old Field']),
};
const UPGRADE = library(
  'kit',
  {
    index: `export { default as Button } from './fresh'; export { default as Unused } from './unused';`,
    fresh: `export default () => 'new Button';`,
  },
  { version: '2.0.0' },
);
const EDIT = {
  'ui/index.js': `export * from './fancy.js'; export * from './other.js'; export * from './unused.js';`,
  'ui/fancy.js': `export const Field = () => 'new Field';`,
};
const MOVE = { 'ui/fancy.js': 'export const Fancy = 0;', 'ui/other.js': `export const Field = () => 'moved Field';` };
const PRESET = `module.exports = () => ({ plugins: [['on-demand', { auto: true }]] });`;
const PASSES = { failures: [], passed: 1 };

/** The names of the compiled files in Jest's cache, each with the time that it was written. */
function compiledFiles({ directory }: JestProject) {
  const cache = join(directory, 'node_modules/.cache/jest');
  return (readdirSync(cache, { recursive: true }) as string[])
    .filter((path) => /^jest-transform-cache.*_\w+$/.test(path))
    .map((path) => `${/(\w+)_\w+$/.exec(path)[1]} ${statSync(join(cache, path)).mtimeMs}`);
}

describe.each<Setup>(['the Babel plugin', 'babel-jest'])('a warm cache, with %s', (setup) => {
  test('transforms nothing, and then follows an upgrade, an edit and the options', () => {
    const project = new JestProject(setup, { ...APP, 'b.test.js': APP['a.test.js'] }, { options: AUTO });
    expect(project.run('--maxWorkers=2')).toMatchObject({ failures: [], passed: 2 });
    const compiled = compiledFiles(project);
    expect(project.run('--maxWorkers=2')).toMatchObject({ failures: [], passed: 2 });
    rmSync(join(project.directory, 'b.test.js'));
    expect([compiled.length > 2, compiledFiles(project)]).toEqual([true, compiled]);

    project.write({ ...UPGRADE, ...EDIT, ...expecting(['new Button', 'new Field']) });
    expect(project.run()).toMatchObject(PASSES);
    const again = compiledFiles(project).filter((file) => !compiled.includes(file));
    if (setup !== 'the Babel plugin')
      expect(again.map((file) => file.split(' ')[0]).sort()).toEqual(['atest', 'fancy']);

    project.write({ ...MOVE, ...expecting(['new Button', 'moved Field']) });
    expect(project.run()).toMatchObject(PASSES);

    // A new file wins over the folder of the same name.
    project.write({
      'node_modules/kit/lib/fresh/index.js': `module.exports = () => 'folder';`,
      ...expecting(['folder', 'moved Field']),
    });
    rmSync(join(project.directory, 'node_modules/kit/lib/fresh.js'));
    expect(project.run()).toMatchObject(PASSES);
    project.write({ ...UPGRADE, ...expecting(['new Button', 'moved Field']) });
    expect(project.run()).toMatchObject(PASSES);

    const options = { libraryName: 'kit', overrides: { Button: { path: 'kit/lib/button' } } };
    project.write({ ...configFor(setup, { options }), ...expecting(['kit Button', 'moved Field'], '', false) });
    expect(project.run()).toMatchObject(PASSES);
  });
});

test("the transformer keeps its stored decisions when a module's body is edited, and not when its exports are", () => {
  const noteDeciding = `afterAll(() => {
    const loaded = Object.keys(require('module')._cache);
    process.stderr.write(loaded.some((path) => /deciding.decide\\.js$/.test(path)) ? 'decided' : 'not decided');
  });`;
  const config = { setupFilesAfterEnv: ['./note.js'] };
  const project = new JestProject('babel-jest', { ...APP, 'note.js': noteDeciding }, { options: AUTO, config });
  const after = (edit: Files) => {
    project.write(edit);
    const { stderr, ...result } = project.run();
    expect(result).toMatchObject(PASSES);
    return /(not )?decided/.exec(stderr)[0];
  };
  expect(after({})).toBe('decided');
  const body = { 'ui/field.js': `export const Field = () => ['edited', 'Field'].join(' ');` };
  expect(after({ ...body, ...expecting(['kit Button', 'edited Field']) })).toBe('not decided');
  expect(after({ ...EDIT, ...expecting(['kit Button', 'new Field']) })).toBe('decided');
});

test('a plugin inside a preset, which cannot reach the cache key, falls back to the barrel and names a fix that works', () => {
  const project = new JestProject(
    'the Babel plugin',
    {
      ...APP,
      'preset.js': PRESET,
      'babel.config.json': { presets: ['./preset.js'], plugins: ['@babel/plugin-transform-modules-commonjs'] },
      'mock.test.js': `import { page } from './page'; jest.mock('kit', () => ({ Button: () => 'mock' })); test('a', () => expect(page()[0]).toBe('mock'));`,
    },
    { options: AUTO },
  );
  expect(project.run()).toMatchObject({ failures: [], passed: 2 });
  project.write({ ...EDIT, ...expecting(['kit Button', 'new Field'], '', false) });
  const { stderr, ...result } = project.run();
  expect(result).toMatchObject({ failures: [], passed: 2 });

  const [fix] = /module\.exports\.toJSON = .*;/.exec(stderr);
  project.write({ 'preset.js': PRESET + fix, ...expecting(['kit Button', 'new Field']) });
  expect(project.run()).toMatchObject({ failures: [], passed: 2, stderr: expect.not.stringContaining('preset') });
});

test.each<[Setup, number, boolean]>([
  ['the Babel plugin', 30, false],
  ['babel-jest', 30, false],
  ...inFullRun<[Setup, number, boolean]>(['babel-jest', 27, false]),
  ['babel-jest', 30, true],
])('watch mode in band follows edits with %s on Jest %i (ESM: %s)', async (setup, version, isEsm) => {
  const skips = setup === 'babel-jest' && !isEsm;
  const files = {
    ...APP,
    'package.json': { sideEffects: false, type: isEsm ? 'module' : 'commonjs' },
    ...expecting(['kit Button', 'old Field'], '', skips),
  };
  const project = new JestProject(setup, files, { version, isEsm, options: AUTO });
  const child = spawn(process.execPath, [...project.command, '--watchAll', '--runInBand'], {
    cwd: project.directory,
    env: { PATH: process.env.PATH },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  // An edit of several files may start several runs, so the one that counts is found by its test's title.
  const runOf = async (title: string, saveAgain = () => {}) => {
    for (let polls = 1, deadline = Date.now() + 60_000; ; polls++) {
      const reports = output.match(/\{"numFailedTestSuites".*?"wasInterrupted":\w+\}/g) ?? [];
      const report = reports.find((text) => text.includes(`"title":"${title}"`));
      if (report) return summarise(report);
      if (child.exitCode !== null || Date.now() > deadline) throw new Error(`No run of "${title}":\n${output}`);
      if (polls % 100 === 0) saveAgain();
      await sleep(50);
    }
  };
  // Jest misses a save made during a run: it starts no new run, or caches the old text under the new mtime.
  // So edit once it is quiet, and save the test file again if its run does not come.
  const after = async (title: string, edit: Files, values: string[]) => {
    for (let seen = ''; seen !== output; await sleep(500)) seen = output;
    const spec = { 'a.test.js': expecting(values, '', skips)['a.test.js'].replace("test('a'", `test('${title}'`) };
    project.write({ ...edit, ...spec });
    return runOf(title, () => project.write(spec));
  };
  try {
    expect(await runOf('a')).toMatchObject(PASSES);
    expect(await after('edited', EDIT, ['kit Button', 'new Field'])).toMatchObject(PASSES);
    expect(await after('moved', MOVE, ['kit Button', 'moved Field'])).toMatchObject(PASSES);
    expect(await after('upgraded', UPGRADE, ['new Button', 'moved Field'])).toMatchObject(PASSES);
  } finally {
    child.kill();
  }
});
