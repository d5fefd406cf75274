import { join } from 'node:path';
import { inFullRun } from '../support/full-run';
import { drive, link } from '../support/project';
import { kit, projectIn, runScript, MOVED_BUTTON, OWN_BARRELS, UNUSED } from '../support/vite';

const text = (value: string) => `export default () => '${value}';`;
const reexport = (name: string, path: string) => `export { default as ${name} } from '${path}';`;

const VIEW = `import { Button } from './ui'; import { Kit, local } from './mixed'; import { Card } from '@acme/cards';
    document.getElementById('out').textContent = [Button(), Kit(), Card(), local].join();
    import.meta.hot.accept();`;

const FILES = {
  ...kit(),
  'package.json': { sideEffects: false },
  'app/index.html': '<p id="out"></p><script type="module" src="/main.js"></script>',
  'app/main.js': "import './view.js'; import './other.js'; import './accepting.js';",
  'app/view.js': VIEW,
  'app/other.js': "import { Tag } from './widgets'; Tag();",
  'app/accepting.js':
    "import { Note } from './notes/index.js'; Note(); import.meta.hot.accept('./notes/index.js', ({ Note }) => document.body.append(Note()));",
  'app/notes/index.js': reexport('Note', './note.js'),
  'app/notes/note.js': text('note'),
  'app/mixed.js': "export { Button as Kit } from 'kit'; export const local = 'local';",
  'app/ui/index.js': "export * from './forms';",
  'app/ui/forms/index.js': reexport('Button', './button.js'),
  'app/ui/forms/button.js': text('plain'),
  'app/widgets/index.js': `export * from './live.js'; ${reexport('Tag', './tag.js')} ${reexport('Unused', './unused.js')}`,
  'app/widgets/live.js': 'export const Live = 1; import.meta.hot.accept();',
  'app/widgets/tag.js': text('tag'),
  'app/widgets/unused.js': UNUSED,
  'cards/package.json': { name: '@acme/cards', sideEffects: false, main: 'index.js' },
  'cards/index.js': `${reexport('Card', './card.js')} ${reexport('Unused', './unused.js')}`,
  'cards/card.js': text('card'),
  'cards/unused.js': UNUSED,
};

const stepsFor = (hearsOfNewFiles: boolean) => [
  { shows: 'plain,kit button,card' },
  { files: { 'app/ui/forms/button.js': text('edited') }, shows: 'edited,' },
  {
    files: {
      'app/ui/forms/fancy.js': text('fancy'),
      'app/widgets/live.js': 'export const Live = 2; import.meta.hot.accept();',
    },
    shows: 'edited,',
  },
  { files: { 'app/ui/forms/index.js': reexport('Button', './fancy.js') }, shows: 'fancy,' },
  { files: { 'cards/new.js': text('linked'), 'cards/index.js': reexport('Card', './new.js') }, shows: ',linked' },
  // Vite tries the name with an extension before it looks for an index file.
  ...(hearsOfNewFiles
    ? [
        { files: { 'app/ui/forms.js': `export const Button = () => 'added';` }, shows: 'added,' },
        { files: { 'app/ui/forms.js': null }, shows: 'fancy,' },
      ]
    : []),
  // The barrel names the file before it exists.
  { files: { 'app/ui/forms/index.js': reexport('Button', './late.js') }, shows: 'late.js' },
  {
    files: { 'app/ui/forms/late.js': text('late'), 'app/ui/forms/index.js': `${reexport('Button', './late.js')}\n` },
    shows: 'late,',
  },
  // The barrels are served for a while, and afterwards nothing imports them.
  {
    files: { 'app/view.js': `import * as ui from './ui'; ${VIEW.replace('local]', 'local, Object.keys(ui)]')}` },
    shows: 'local,Button',
  },
  { files: { 'app/view.js': VIEW.replace('local]', 'local, "again"]') }, shows: 'again' },
  { files: { 'app/ui/forms/late.js': text('later') }, shows: 'later,' },
  { files: { 'app/notes/note.js': text('accepted') }, shows: 'accepted' },
  { files: { 'app/ui/forms/index.js': 'export { default as Button from' }, shows: 'ui/forms/index.js' },
  { files: { 'app/ui/forms/index.js': reexport('Button', './button.js') }, shows: 'edited,' },
];

describe.each([['Vite 8', 'hosts'], ...inFullRun(['Vite 4', 'vite4'])])('%s', (_, tools) => {
  test('hot updates follow the barrels, with no reload and nothing more pre-bundled', () => {
    const steps = stepsFor(tools === 'hosts');
    const directory = projectIn(tools, FILES);
    link(join(directory, 'cards'), join(directory, 'node_modules/@acme/cards'));
    const { results, prebundled, errors } = drive(
      'vite-hot.cjs',
      { tools: `test/packages/${tools}`, options: { auto: true }, steps },
      directory,
    );
    expect([results.map(({ loads }) => loads), prebundled, errors]).toEqual([steps.map(() => 1), ['kit'], []]);
    expect(results[0].requests.filter((path) => /unused|(ui|forms|widgets|cards)\/index/.test(path))).toEqual([]);
    expect(results[2].requests).toEqual([]);
  });

  test('on the server, the next request sees an edited barrel', () => {
    const results = runScript(
      projectIn(tools, {
        ...kit(),
        ...OWN_BARRELS,
        'main.js':
          "import { Button } from './ui'; import { Button as Kit } from 'kit'; export default [Button(), Kit(), Boolean(globalThis.loadedUnused)];",
      }),
      `import fs from 'node:fs'; import { createServer } from 'vite'; import onDemand from 'babel-plugin-on-demand/vite';
      const server = await createServer({ configFile: false, plugins: [onDemand({ auto: true })], server: { host: '127.0.0.1', port: 0 } });
      await server.listen();
      const load = async () => (await server.ssrLoadModule('/main.js')).default;
      const pause = () => new Promise((done) => setTimeout(done, 500));
      const before = await load();
      // A watcher that is still starting misses a save, so it is repeated until one is heard.
      let isHeard; server.watcher.on('change', () => (isHeard = true));
      for (let attempt = 0; attempt < 40 && (await load())[0] === before[0]; attempt++) {
        if (!isHeard) for (const [name, text] of Object.entries(${JSON.stringify(MOVED_BUTTON)})) fs.writeFileSync(name, text);
        await pause();
      }
      console.log(JSON.stringify([before, await load()])); process.exit();`,
    );
    expect(results).toEqual([
      ['own button', 'kit button', false],
      ['fancy button', 'kit button', false],
    ]);
  });
});
