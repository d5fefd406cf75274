import { join } from 'node:path';
import onDemand from '../../src';
import { babel, sourcesIn, splitText } from '../support/compile';
import { installed, project } from '../support/project';

const directory = project({
  // As in lodash, the entry is a bundle with its own copy of each function.
  ...installed(
    'bundled',
    {},
    {
      'index.js': 'function all() {} all.partial = function () {}; all.count = function () {}; module.exports = all;',
      'partial.js': 'module.exports = function () {};',
      'count.js': 'module.exports = function () {};',
    },
  ),
  ...installed(
    'shelf',
    { sideEffects: false },
    {
      'index.js': "export { default as partial } from './partial.js'; export { default as count } from './count.js';",
      'partial.js': 'export default function () {}',
      'count.js': 'export default function () {}',
    },
  ),
});
const filename = join(directory, 'app.js');
const named = (libraryName: string) => ({ libraryName, libraryDirectory: '' });

const HOSTS = {
  Babel: (code: string, options: object) => babel(code, { filename, plugins: [[onDemand, options]] }).code,
  text: async (code: string, options: object) => (await splitText(code, options, filename)).code,
};

const KEEPING_THE_ENTRY = [
  "import _, { partial } from 'LIB'; partial(f, _, 1);",
  "import { partial } from 'LIB'; import * as all from 'LIB'; partial(all[key]);",
  "import { partial } from 'LIB'; partial(require('LIB'));",
  "import { partial } from 'LIB'; export * from 'LIB'; partial();",
  "export { partial } from 'LIB'; import 'LIB';",
];

describe.each(Object.entries(HOSTS))('%s', (_, compile) => {
  const sources = async (code: string, library: string, options: object) => [
    ...new Set(
      sourcesIn(await compile(code.replaceAll('LIB', library), options)).map((path) => path.replace('.js', '')),
    ),
  ];

  test('a file that does not keep the entry is split', async () => {
    const code = "import _, { partial } from 'LIB'; partial(_.count());";
    expect((await sources(code, 'bundled', named('bundled'))).sort()).toEqual(['bundled/count', 'bundled/partial']);
  });

  test.each(KEEPING_THE_ENTRY)('no second copy is loaded beside the entry: %s', async (code) => {
    expect(await sources(code, 'bundled', named('bundled'))).toEqual(['bundled']);
  });

  test.each(KEEPING_THE_ENTRY)('the catch-all leaves a barrel that is loaded anyway: %s', async (code) => {
    expect(await sources(code, 'shelf', { auto: true })).toEqual(['shelf']);
  });

  test.each(KEEPING_THE_ENTRY)('a module that the entry is built from is still imported: %s', async (code) => {
    expect((await sources(code, 'shelf', named('shelf'))).sort()).toEqual(['shelf', 'shelf/partial']);
  });
});
