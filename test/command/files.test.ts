import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { app, command, json } from '../support/command';

const BABELRC = { '.babelrc': { plugins: [['on-demand', { libraryName: 'shelf' }]] } };
const uses = ({ entryUses }) => entryUses.map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`);

describe.each([
  ['in Babel', []],
  ['on the source text', ['--library', 'shelf', '--host', 'vite']],
])('%s', (_, args) => {
  test('reads the scripts of Svelte and Astro files, and the names in their markup', () => {
    const directory = app({
      ...BABELRC,
      'a.svelte': `<script context="module">export const a = 1;</script>
<script lang="ts">
  import * as shelf from 'shelf';
  let b: number = 1;
</script>
<!-- <script>require('shelf')</script> -->
<shelf.Lamp /><Child all={shelf} />`,
      'b.astro': `---
import { Vase } from 'shelf';
if (!Astro.props.shown as boolean) return null;
---
<Vase />
<script type="application/ld+json">{ "a": 1 }</script>
<script>import('shelf').then(use);</script>`,
      'c.svelte': '<p>No script</p>',
    });
    const { files, failures, libraries } = json(directory, 'check', ...args);
    expect([files, failures, uses(libraries[0])]).toEqual([
      3,
      [],
      ['a.svelte:7:27 object-escapes', 'b.astro:7:9 dynamic-import'],
    ]);
    expect(libraries[0].split).toContain('Vase');
  });

  test('a file that cannot be read or parsed is reported, and fails --strict', () => {
    const directory = app({
      ...BABELRC,
      'a.js': "import { Lamp } from 'shelf'; use(Lamp);",
      'b.ts': '\nconst = 1;',
      'c.svelte': "<script>import * as shelf from 'shelf';",
      'd.astro': "---\nimport * as shelf from 'shelf';",
    });
    symlinkSync(join(directory, 'gone.js'), join(directory, 'e.js'));
    expect(command(directory, 'check', '--strict', ...args)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`Not checked, since they cannot be read or compiled:
  b.ts:2:7  Unexpected token
  c.svelte  A <script> is not closed
  d.astro  The frontmatter is not closed
  e.js  ENOENT: no such file or directory

1 file checked. 4 files could not be checked.
`),
    });
  });

  test('--strict passes a file that stays whole because it mocks the library', () => {
    const directory = app({
      ...BABELRC,
      'a.test.js': "import { Lamp } from 'shelf';\njest.mock('shelf');\nuse(Lamp);",
    });
    expect(command(directory, 'check', '--strict', ...args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Left whole, since the file mocks the library:\n    a.test.js:2:1\n'),
    });
  });
});
