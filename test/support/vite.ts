import { join } from 'node:path';
import { installed, link, prepared, project, ROOT, run, type Files } from './project';

export const NODE_24 = join(ROOT, 'test/packages/babel8/node_modules/node/bin/node');

/** A project that finds the tools of one of test/packages, and this plugin by its name. */
export function projectIn(tools: string, files: Files) {
  const directory = project({ 'package.json': {}, ...files }, prepared(`test/packages/${tools}`));
  link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
  return directory;
}

/** Says that it was loaded, so a test can see whether a barrel was skipped. */
export const UNUSED = "globalThis.loadedUnused = true; export default 'unused';";

/** An installed ES package, whose Button tells the package's name. */
export const kit = (name = 'kit', manifest = {}) =>
  installed(
    name,
    { type: 'module', main: 'lib/index.js', sideEffects: ['*.css'], ...manifest },
    {
      'lib/index.js':
        "export { default as Button } from './button.js'; export { default as Unused } from './unused.js';",
      'lib/button.js': `export default () => '${name} button';`,
      'lib/button.css': `.${name}-button { color: red }`,
      'lib/unused.js': UNUSED,
    },
  );

/** The project's own barrel, with another inside it. */
export const OWN_BARRELS = {
  'package.json': { sideEffects: false },
  'ui/index.js': "export * from './forms/index.js'; export { default as Unused } from './unused.js';",
  'ui/forms/index.js': "export { default as Button } from './button.js';",
  'ui/forms/button.js': "export default () => 'own button';",
  'ui/unused.js': UNUSED,
};

/** Unless tree/leaf.js skips the barrel of helpers, it is in a cycle that works only when entered through tree/index.js. */
export const CYCLE = {
  'tree/index.js': "export * from './base.js'; export * from './middle.js'; export * from './leaf.js';",
  'tree/base.js': "export class Base { name() { return 'leaf'; } }",
  'tree/leaf.js':
    "import { helper } from '../helpers/index.js'; import { Base } from './base.js'; export class Leaf extends Base { help() { return helper; } }",
  'tree/middle.js': "import '../helpers/late.js'; export const middle = 1;",
  'helpers/index.js': "export * from './helper.js'; export * from './late.js';",
  'helpers/helper.js': 'export const helper = 1;',
  'helpers/late.js': "import { Leaf } from '../tree/leaf.js'; export class Late extends Leaf {}",
};

export const MOVED_BUTTON = {
  'ui/forms/fancy.js': "export default () => 'fancy button';",
  'ui/forms/index.js': "export { default as Button } from './fancy.js';",
};

/** Ends a script whose `watcher` writes dist/main.mjs: prints the build before and after an export is moved. */
export const FOLLOW_MOVED_BUTTON = `let before, saving;
  watcher.on('event', async ({ code, error }) => {
    if (error) throw error;
    clearInterval(saving);
    if (code !== 'END') return;
    const text = fs.readFileSync('dist/main.mjs', 'utf8');
    const { default: value } = await import('data:text/javascript,' + encodeURIComponent(text));
    const result = { value, hasUnused: text.includes('loadedUnused') };
    if (value !== 'own button') return console.log(JSON.stringify([before, result])), process.exit();
    if (fs.existsSync('ui/forms/fancy.js')) return;
    before = result;
    // The watcher starts after the output is written, so the files are saved until it notices.
    saving = setInterval(() => Object.entries(${JSON.stringify(MOVED_BUTTON)}).forEach(([name, text]) => fs.writeFileSync(name, text)), 1000);
  });
  setTimeout(() => process.exit(1), 60000);`;

/** Runs as an ES module in a project. Its last line of output is JSON. */
export function runScript(directory: string, script: string, executable = process.execPath) {
  const output = run(executable, ['--input-type=module', '-e', script], directory);
  return JSON.parse(output.trimEnd().split('\n').at(-1));
}
