import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { kit as usualKit, STALE } from '../support/bundler-cases';
import { inFullRun } from '../support/full-run';
import { drive, installed, link, prepared, project, run, write, type Files } from '../support/project';

const OLDER = prepared('test/packages/older');
const ALL_FILES = ['index.js', 'plain.js', 'uses-kit.js'];

/** A version of a library whose Button is in `folder`. */
const kit = (version: string, folder: string) =>
  installed(
    'kit',
    { version, main: 'index.js', sideEffects: false },
    {
      'index.js': `export { default as Button } from './${folder}/button'; export { default as Tag } from './lib/tag';`,
      [`${folder}/button.js`]: `export default 'Button ${version}';`,
      'lib/tag.js': "export default 'Tag';",
      'other/button.js': "export default 'another Button';",
    },
    `kit-${version}`,
  );

const install = (directory: string, version: string) =>
  run('npm', ['install', '--offline', '--no-audit', '--install-links', `./kit-${version}`], directory);

function app(files: Files = {}) {
  const directory = project(
    {
      'package.json': {},
      'src/index.js': "import './plain'; import './uses-kit';",
      'src/plain.js': "console.log('plain');",
      'src/uses-kit.js': "import { Button } from 'kit'; console.log(Button);",
      ...kit('1.0.0', 'lib'),
      ...kit('2.0.0', 'parts'),
      ...files,
    },
    OLDER,
  );
  install(directory, '1.0.0');
  return directory;
}

const OWN_BARRELS = {
  'src/index.js': "import './plain'; import './uses-kit'; import './uses-forms'; import './uses-icons';",
  'src/uses-forms.js': "import { Field } from './forms'; console.log(Field);",
  'src/uses-icons.js': "import { Star } from './icons'; console.log(Star);",
  'src/forms/index.js': "export { Field } from './old-field';",
  'src/forms/old-field.js': "export const Field = 'old field';",
  'src/forms/new-field.js': "export const Field = 'the new field';",
  'src/icons/index.js': "export { Star } from './star';",
  'src/icons/star.js': "export const Star = 'star';",
};

describe.each([...inFullRun('babel-loader-8', 'babel-loader-9'), 'babel-loader-10'])(
  '%s with cacheDirectory',
  (loader) => {
    const build = (directory: string, options: object, webpackCache = false) =>
      drive('babel-loader-cache.cjs', { loader, options, webpackCache }, directory);

    test.each([{ libraryName: 'kit' }, { libraryName: 'kit', auto: true }, { auto: true }])(
      '%j compiles nothing on a warm build, and writes no stale path after an upgrade',
      (options) => {
        const directory = app();
        expect(build(directory, options)).toEqual({ compiled: ALL_FILES, output: ['plain', 'Button 1.0.0'] });
        expect(build(directory, options)).toEqual({ compiled: [], output: ['plain', 'Button 1.0.0'] });
        install(directory, '2.0.0');
        expect(build(directory, options).output).toEqual(['plain', 'Button 2.0.0']);
      },
    );

    test("webpack's own cache holds no stale path after an upgrade", () => {
      const directory = app();
      const options = { libraryName: 'kit', auto: true };
      expect(build(directory, options, true).output).toEqual(['plain', 'Button 1.0.0']);
      install(directory, '2.0.0');
      expect(build(directory, options, true).output).toEqual(['plain', 'Button 2.0.0']);
    });

    test('an edit to the module behind customName is seen', () => {
      const naming = (folder: string) => ({ 'name.js': `module.exports = (name) => 'kit/${folder}/' + name;` });
      const directory = app(naming('lib'));
      const options = { libraryName: 'kit', customName: './name.js' };
      expect(build(directory, options).output).toEqual(['plain', 'Button 1.0.0']);
      expect(build(directory, options).compiled).toEqual([]);
      expect(build(write(directory, naming('other')), options).output).toEqual(['plain', 'another Button']);
    });

    test("an edit to one of the project's barrels is seen", () => {
      const directory = app(OWN_BARRELS);
      const options = { auto: true, libraries: ['kit', './forms', './icons'].map((libraryName) => ({ libraryName })) };
      expect(build(directory, options).output).toEqual(['plain', 'Button 1.0.0', 'old field', 'star']);
      write(directory, { 'src/forms/index.js': "export { Field } from './new-field';" });
      const { compiled, output } = build(directory, options);
      expect(output).toEqual(['plain', 'Button 1.0.0', 'the new field', 'star']);
      // Earlier loaders keep no list of what each file was read from.
      if (loader === 'babel-loader-10') expect(compiled).toEqual(['new-field.js', 'uses-forms.js']);
    });
  },
);

describe('changes that leave the importer as it was', () => {
  const cases = Object.values(STALE);
  const printed = (editedCount: number) =>
    cases.flatMap(({ prints }, index) => prints[Number(index < editedCount)].split(' | '));

  // All cases are folders of one project. Where one change would make every file stale, they come one at a time.
  test.each<[string, boolean, number[]]>([
    ['babel-loader-10', false, [1, 2, 3, 4, 5, 6]],
    ['babel-loader-9', false, [1, 2, 6]],
    ['babel-loader-10', true, [6]],
    ...inFullRun<[string, boolean, number[]]>(['babel-loader-8', true, [6]]),
  ])("%s, with webpack's persistent cache: %s", (loader, webpackCache, steps) => {
    const entry = cases.map((_, index) => `import '../${index}/main.js';`).join('');
    const directory = project({ 'package.json': {}, 'src/index.js': entry, 'node_modules/.keep': '' }, OLDER);
    cases.forEach(({ files, links = {} }, index) => {
      const folder = write(join(directory, `${index}`), {
        'package.json': { sideEffects: false },
        ...usualKit(),
        ...files,
      });
      for (const [path, target] of Object.entries(links)) link(join(folder, target), join(folder, path));
    });
    const build = () => drive('babel-loader-cache.cjs', { loader, options: { auto: true }, webpackCache }, directory);
    expect(build().output).toEqual(printed(0));
    if (loader === 'babel-loader-10') expect(build().compiled).toEqual([]);
    steps.forEach((count, step) => {
      for (let index = steps[step - 1] ?? 0; index < count; index++) {
        const folder = join(directory, `${index}`);
        for (const [path, content] of Object.entries(cases[index].edits[0])) {
          const { linkTo } = content as { linkTo?: string };
          if (linkTo) rmSync(join(folder, path));
          if (linkTo) link(join(folder, linkTo), join(folder, path));
          else write(folder, { [path]: content });
        }
      }
      expect(build().output).toEqual(printed(count));
    });
  });
});
