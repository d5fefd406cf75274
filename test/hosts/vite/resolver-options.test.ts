import { join } from 'node:path';
import { resolverOptionsOf } from '../../../src/hosts/vite/resolver-options';
import type { ViteConfig } from '../../../src/hosts/vite/types';
import { Project } from '../../../src/project/project';
import { project, write } from '../../support/project';

const graphOf = (shared: Project, root: string, alias: object[]) =>
  shared.graphFor(resolverOptionsOf(shared, { root, plugins: [], resolve: { alias } } as object as ViteConfig, false));

test('two configurations share a graph only if their aliases are equal', () => {
  const [shared, root] = [new Project(), project()];
  const aliases = () => [
    { find: /^ui$/, replacement: '/a.js' },
    { find: /^ui$/i, replacement: '/a.js' },
    { find: '/^ui$/', replacement: '/a.js' },
    { find: /^ui$/, replacement: '/b.js' },
    { find: /^ui$/, replacement: '/a.js', customResolver: () => null },
  ];
  const ids = () => aliases().map((alias) => graphOf(shared, root, [alias]).id);
  expect([ids(), ids()]).toEqual([
    [0, 1, 2, 3, 4],
    [0, 1, 2, 3, 4],
  ]);
  const computed = (path: string) => graphOf(shared, root, [{ find: /^ui$/, replacement: () => path }]).id;
  expect(computed('/a.js')).not.toBe(computed('/b.js'));
});

test('an alias from the root finds a folder that was made between two builds', () => {
  const [shared, root] = [new Project(), project()];
  const resolve = () => graphOf(shared, root, [{ find: /^~/, replacement: '/made' }]).resolver.resolve('~/a.js', root);
  expect(resolve()).toBeUndefined();
  write(root, { 'made/a.js': '' });
  shared.invalidate();
  expect(resolve()).toBe(join(root, 'made/a.js'));
});
