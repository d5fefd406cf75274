import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installed, type Files } from './project';

const barrel = (...names: string[]) => names.map((name) => `export * from './${name}';`).join('\n');
const page = (imports: string, body: string) =>
  `${imports}\nexport default function Page() { return <main>${body}</main>; }`;

/** No bundler can tell that this component may be dropped. */
const unused = (name: string) =>
  `'use client';\nimport { wrap } from '@/wrap';\nexport const ${name} = wrap(() => <i>UNUSED_${name}</i>);`;

/** Each sets the colour of every <p>, so the page shows their order. They are not in the order of the alphabet. */
const styled = (folder: string): Files => ({
  [`${folder}/index.js`]: barrel('zone', 'note', 'banner'),
  [`${folder}/zone.js`]: "import './zone.css'; export const Zone = () => null;",
  [`${folder}/zone.css`]: 'p { color: rgb(1, 0, 0); margin-top: 1px }',
  [`${folder}/note.js`]:
    "'use client'; import css from './note.module.css'; export const Note = () => <p className={css.note}>note</p>;",
  [`${folder}/note.module.css`]: '.note { background: rgb(2, 0, 0) }',
  [`${folder}/banner.js`]: `${unused(`Banner_${folder}`)}\nimport './banner.css';`,
  [`${folder}/banner.css`]: 'p { color: rgb(3, 0, 0) } main p[class] { padding-top: 3px }',
});

export const uiBarrel = (label: string) =>
  `${barrel('counter', 'heavy', 'tracker')}\nexport { label } from './${label}';`;

/** Pages that have to fail, each with the part of a path that its error shows. */
export const GUARDED: [path: string, page: string][] = [
  ['in-barrel/index.js', page("'use client'; import { plain } from '@/in-barrel';", '{plain}')],
  ['/data', page("'use client'; import { title } from '@/data';", '{title}')],
  ['for-browser/storage.js', page("import { plain } from '@/for-browser';", '{plain}')],
];

export const nextApp = (root: string): Files => ({
  'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
  'next.config.mjs': `import { join } from 'node:path';
    import { withOnDemand } from 'babel-plugin-on-demand/next';
    const shout = join(process.cwd(), 'shout-loader.cjs');
    const config = async () => ({
      experimental: { cpus: 1 },
      outputFileTracingRoot: ${JSON.stringify(root)},
      serverExternalPackages: ['single'],
      turbopack: { rules: { '*.loud.js': { loaders: [shout] } }, resolveAlias: { flavour: './flavour.js' } },
      webpack(config) {
        config.optimization.minimize = false;
        config.resolve.alias.flavour = join(process.cwd(), 'flavour.js');
        config.module.rules.push({ test: /\\.loud\\.js$/, loader: shout });
        return config;
      },
    });
    export default withOnDemand(config, {
      libraries: [
        { libraryName: 'kit', auto: true, style: 'css' },
        { libraryName: 'sides', auto: true, overrides: { side: { style: 'sides/side.css' } } },
        { auto: true, sideEffects: 'infer', except: ['./untouched/**'] },
      ],
    });`,
  'shout-loader.cjs': "module.exports = (text) => text.replace('./soft', './hard');",
  'wrap.js': 'export function wrap(component) { return Object.assign(component, { wrapped: new Date() }); }',
  'flavour.js': "export const flavour = 'aliased';",
  'app/layout.js': 'export default function Layout({ children }) { return <html><body>{children}</body></html>; }',

  'ui/index.js': uiBarrel('first'),
  'ui/first.js': "export const label = 'first';",
  'ui/second.js': "export const label = 'second';",
  'ui/counter.js': `'use client';
    import { useEffect, useState } from 'react';
    export function Counter() {
      const [state, setState] = useState('waiting');
      useEffect(() => setState([globalThis.tracked, globalThis.polyfilled].filter(Boolean).join(' ')), []);
      return <output>{state}</output>;
    }`,
  'ui/heavy.js': unused('Heavy'),
  'ui/tracker.js': "'use client'; globalThis.tracked = 'tracked'; export const Tracker = () => null;",
  'widgets/index.js': barrel('chart', 'caption'),
  'widgets/chart.js': "'use client'; import './polyfill'; export const Chart = () => null;",
  'widgets/polyfill.js': "globalThis.polyfilled = 'polyfilled';",
  'widgets/caption.js': "export const caption = 'caption';",
  'data/index.js': barrel('query', 'title', 'table'),
  'data/query.js': "import 'server-only'; export const query = () => 'rows';",
  'data/title.js': "export const title = 'title';",
  'data/table.js': unused('Table'),
  'app/page.js': page(
    `import { Counter, label } from '@/ui'; import { caption } from '@/widgets'; import { title } from '@/data';
    import { Button } from 'kit';`,
    '<Button>{label} {caption} {title} <Counter /></Button>',
  ),

  // webpack runs a client module that the page does not render, and Turbopack does not.
  'untouched/effects.js': barrel('../ui/counter', '../ui/tracker', '../widgets/chart'),
  'app/effects/page.js': page("import { Counter } from '@/untouched/effects';", '<Counter />'),

  'actions/index.js': barrel('save', 'format'),
  'actions/save.js': "'use server'; import './database'; export async function save() { return globalThis.database; }",
  'actions/database.js': "import 'server-only'; globalThis.database = String(globalThis.none ?? 'SERVER_CODE').length;",
  'actions/format.js': 'export const format = (value) => `saved ${value}`;',
  'app/action/page.js': `'use client';
    import { useEffect, useState } from 'react';
    import { format, save } from '@/actions';
    export default function Page() {
      const [state, setState] = useState('waiting');
      useEffect(() => void save().then((value) => setState(format(value))), []);
      return <main>{state}</main>;
    }`,

  ...styled('styled'),
  ...styled('untouched'),
  'app/styled/page.js': page("import { Note } from '@/styled';", '<Note />'),
  'app/untouched/page.js': page("import { Note } from '@/untouched';", '<Note />'),

  'voices/index.loud.js': "export { voice } from './soft';",
  'voices/soft.js': "export const voice = 'soft';",
  'voices/hard.js': "export const voice = 'hard';",
  'app/replaced/page.js': page(
    `import { voice } from '@/voices/index.loud'; import { flavour } from 'flavour'; import { side } from 'sides';
    import { copy } from 'single';`,
    '<p>{voice} {flavour} {side} {copy}</p>',
  ),

  'store/index.js': barrel('connect', 'load'),
  'store/connect.js':
    "import { existsSync } from 'fs'; globalThis.connected = existsSync('.') && String(globalThis.none ?? 'SERVER_CODE').length;",
  'store/load.js': 'export const load = () => globalThis.connected;',
  'pages/old.js': `import { load } from '@/store';
    import { Button } from 'kit'; import { copy } from 'single';
    export const getServerSideProps = () => ({ props: { loaded: load(), from: copy } });
    export default function Page({ loaded, from }) {
      return <main><Button>{loaded} {from}</Button></main>;
    }`,
  'pages/counter.js': page("import { Counter, label } from '@/ui';", '{label} <Counter />'),

  'in-barrel/index.js': `import 'server-only';\n${barrel('plain')}`,
  'in-barrel/plain.js': "export const plain = 'plain';",
  'for-browser/index.js': barrel('plain', 'storage'),
  'for-browser/plain.js': "export const plain = 'plain';",
  'for-browser/storage.js': "import 'client-only'; export const storage = 1;",

  // Node cannot load es/, and the Pages Router's server leaves packages to Node.
  ...installed(
    'kit',
    { main: 'lib/index.js', module: 'es/index.js' },
    {
      'es/index.js': "export { default as Button } from './button'; export { default as Menu } from './menu';",
      'es/button/index.js':
        "import { createElement } from 'react'; export default (props) => createElement('p', { className: 'kit' }, props.children);",
      'es/button/style/css.js': "import './index.css';",
      'es/button/style/index.css': '.kit { color: rgb(9, 0, 0) }',
      'es/menu/index.js': "export default Object.assign(String('UNUSED_Menu'.repeat(globalThis.menus)));",
      'lib/index.js':
        "exports.Button = (props) => require('react').createElement('p', { className: 'kit' }, props.children);",
    },
  ),
  ...installed(
    'single',
    { main: 'index.cjs', module: 'es/index.js', sideEffects: false },
    {
      'index.cjs': "exports.copy = 'node';",
      'es/index.js': barrel('copy'),
      'es/copy.js': "export const copy = 'bundled';",
    },
  ),
  ...installed(
    'flavour',
    { main: 'index.js', sideEffects: false },
    { 'index.js': barrel('own'), 'own.js': "export const flavour = 'installed';" },
  ),
  ...installed(
    'sides',
    {
      sideEffects: ['*.css'],
      exports: { '.': { 'react-server': './server.js', default: './index.js' }, './*': './*' },
    },
    {
      'index.js': barrel('a.js'),
      'server.js': barrel('b.js'),
      'side.css': 'p { color: rgb(8, 0, 0) }',
      'a.js': "export const side = 'client';",
      'b.js': "export const side = 'react-server';",
    },
  ),
});

export const PATHS = ['/', '/effects', '/action', '/replaced', '/old', '/counter', '/styled', '/untouched'];

/** What test/real/drivers/next.cjs has to find on each of `PATHS`. */
export function expectWorkingPages(pages: Record<string, { text: string; style: string }>, label: string) {
  const withKit = expect.stringContaining('rgb(9, 0, 0)');
  expect(pages).toEqual({
    '/': { text: `${label} caption title ${pages['/effects'].text}`, style: withKit },
    '/effects': { text: expect.stringMatching(/^(tracked polyfilled)?$/) },
    '/action': { text: 'saved 11' },
    '/replaced': { text: 'hard aliased react-server node', style: expect.stringContaining('rgb(8, 0, 0)') },
    '/old': { text: '11 node', style: withKit },
    '/counter': { text: `${label} tracked` },
    '/styled': pages['/untouched'],
    '/untouched': { text: 'note', style: expect.stringMatching(/rgb\(2, 0, 0\) 1px 3px$/) },
    errors: [],
  });
}

/** The markers of code that the browser does not need, in all that a build has for it. */
export function shipped(directory: string) {
  const folder = join(directory, '.next/static');
  const scripts = (readdirSync(folder, { recursive: true }) as string[]).filter((file) => file.endsWith('.js'));
  const text = scripts.map((file) => readFileSync(join(folder, file), 'utf8')).join('');
  return [...new Set(text.match(/UNUSED_\w+|SERVER_CODE/g))].sort();
}
