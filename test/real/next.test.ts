import { join } from 'node:path';
import { expectWorkingPages, nextApp, PATHS, shipped, uiBarrel } from '../support/next-app';
import { drive, link, node, prepared, project, ROOT, write } from '../support/project';

const NEXT = prepared('test/packages/next');

// test/chains has Next 15, webpack and the dev server.
test('a warm build of Next 16 on Turbopack follows an edit to a barrel, and its pages work', () => {
  const directory = project({ 'package.json': {}, ...nextApp(ROOT) }, NEXT);
  link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
  const build = () =>
    node([join(NEXT, 'node_modules/next/dist/bin/next'), 'build'], directory, {
      env: { NEXT_TELEMETRY_DISABLED: '1' },
    });
  expect(build()).not.toContain('[babel-plugin-on-demand]');
  write(directory, { 'ui/index.js': uiBarrel('second') });
  build();
  expect(shipped(directory)).toEqual(['UNUSED_Banner_untouched']);
  const [pages] = drive('next.cjs', { args: ['start'], steps: [{ visit: PATHS }] }, directory);
  expectWorkingPages(pages, 'second');
}, 600_000);
