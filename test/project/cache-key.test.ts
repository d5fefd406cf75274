import { appendFileSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { dist, node, project, write } from '../support/project';

/** What a host that hashes Babel's options does: it takes the key, and then compiles. */
const HOST = `
  const plugin = require(${JSON.stringify(dist('index'))});
  const key = JSON.stringify([plugin]);
  require(${JSON.stringify(require.resolve('@babel/core'))})
    .transformFileSync('main.js', { plugins: [[plugin, { auto: true }]], caller: { name: '@babel/register' } });
  console.log(key);`;

function app() {
  const directory = project({
    'package.json': { sideEffects: false },
    'node_modules/.keep': '',
    'main.js': "import { Button } from './ui'; use(Button);",
    'ui/index.js': "export * from './button';",
    'ui/button.js': 'export const Button = 1;',
  });
  const key = () => node(['-e', HOST], directory);
  return { directory, key, first: key() };
}

test('the key holds from one process to the next, and through an edit that changes no import or export', () => {
  const { directory, key, first } = app();
  expect(key()).toBe(first);
  write(directory, { 'ui/button.js': 'export const Button = 22;', 'ui/unrelated.js': '' });
  expect(key()).toBe(first);
});

test.each([
  ['an edited barrel', { 'ui/index.js': "export { Button } from './fancy';" }],
  ['a file that now comes first', { 'ui.js': 'export const Button = 2;' }],
  ['a new declaration', { 'package.json': { sideEffects: true } }],
  ['a new import below the barrel', { 'ui/button.js': "import '.'; export const Button = 1;" }],
])('the key changes once with %s', (_change, files) => {
  const { directory, key, first } = app();
  write(directory, files);
  const second = key();
  expect([second === first, key()]).toEqual([false, second]);
});

test.each([
  ['cut short', (log: string) => truncateSync(log, 60)],
  ['filled with rubbish', (log: string) => appendFileSync(log, '{"observations": 3}\n')],
])('a record that is %s is rebuilt under a new key', (_damage, damage) => {
  const { directory, key, first } = app();
  const cache = join(directory, 'node_modules/.cache');
  const logs = (readdirSync(cache, { recursive: true }) as string[]).filter((name) => name.endsWith('.log'));
  expect(logs).toHaveLength(1);
  damage(join(cache, logs[0]));
  const second = key();
  expect([second === first, key()]).toEqual([false, second]);
});
