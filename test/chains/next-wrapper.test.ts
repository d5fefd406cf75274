import { expectWorkingPages, GUARDED, nextApp, PATHS, shipped, uiBarrel } from '../support/next-app';
import { drive } from '../support/project';
import { chain, configured } from './support/chain';

describe.each([
  ['next-15-app', ['--turbopack'], []],
  ['next-16-app', [], ['--webpack']],
] as const)('%s', (name, turbopack, webpack) => {
  const app = chain(name, {});
  const serve = (args: string[], steps: object[]) =>
    drive('next.cjs', { node: app().node, args, steps }, app().directory);

  beforeEach(() => {
    for (const folder of ['.next', 'app']) app().remove(folder);
    app().write(nextApp(app().directory));
  });

  describe.each([
    ['Turbopack', turbopack, ['UNUSED_Banner_untouched']],
    // webpack's App Router sorts the sheets of client components by path, so a barrel with sheets stays.
    ['webpack', webpack, ['UNUSED_Banner_styled', 'UNUSED_Banner_untouched']],
  ])('%s', (_, flags, unused) => {
    test('a warm build follows an edit to a barrel, and its pages work', () => {
      app().exec('next', ['build', ...flags]);
      app().write({ 'ui/index.js': uiBarrel('second') });
      app().exec('next', ['build', ...flags]);
      expect(shipped(app().directory)).toEqual(unused);
      expectWorkingPages(serve(['start'], [{ visit: PATHS }])[0], 'second');
    });

    test('the dev server follows an edit to a barrel, and server-only and client-only still fail', () => {
      const results = serve(
        ['dev', ...flags],
        [
          { fetch: '/', until: 'first<!-- --> ' },
          { write: { 'ui/index.js': uiBarrel('second') }, fetch: '/', until: 'second<!-- --> ' },
          ...GUARDED.map(([path, page]) => ({ write: { 'app/page.js': page }, fetch: '/', until: path })),
        ],
      );
      expect(results).toEqual([200, 200, ...GUARDED.map(() => 500)]);
    });
  });

  if (name === 'next-16-app')
    test('the recipe works as next.config.ts, and ON_DEMAND=off is seen by a warm build', () => {
      app().remove('next.config.mjs');
      for (const folder of ['app/replaced', 'pages']) app().remove(folder);
      app().write({ 'next.config.ts': configured('Next with the App Router')['next.config.mjs'] });
      app().exec('next', ['build']);
      expect(shipped(app().directory)).not.toContain('UNUSED_Heavy');
      expect(serve(['start'], [{ visit: ['/action'] }])).toEqual([{ '/action': { text: 'saved 11' }, errors: [] }]);
      app().exec('next', ['build'], { ON_DEMAND: 'off' });
      expect(shipped(app().directory)).toContain('UNUSED_Heavy');
    });
});
