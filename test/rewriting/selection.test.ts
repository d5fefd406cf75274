import { join } from 'node:path';
import type { FileSelection } from '../../src/options/types';
import { fileSelector } from '../../src/rewriting/text/selection';
import { link, project } from '../support/project';

const NAMES = ['src/a.js', 'src/(shop)/b.js', 'src/shop/c.js', 'src/[id]/d.js', 'lib/e.js'];
const parent = project(Object.fromEntries(NAMES.map((name) => [`app (2) [old] $&/${name}`, ''])));
const [real, linked] = [join(parent, 'app (2) [old] $&'), join(parent, 'linked')];
link(real, linked);

describe.each([
  ['a real root', real, real],
  ['a linked root', linked, real],
  ['files that are named through a link', real, linked],
])('under %s', (_, root, filesRoot) => {
  test.each<[FileSelection, string]>([
    [{ include: 'src' }, 'abcd'],
    [{ include: './src/*.js' }, 'a'],
    [{ include: '.' }, 'abcde'],
    [{ include: '{lib,src/shop}/**' }, 'ce'],
    [{ include: '(lib|other)/*.js' }, 'e'],
    [{ exclude: 'src/' }, 'e'],
    [{ include: 'src/(shop)' }, 'b'],
    [{ include: '**/(shop)/**' }, 'b'],
    [{ include: 'src/\\(shop\\)/**' }, 'b'],
    [{ include: 'src/[id]/*.js' }, 'd'],
    [{ include: 'src\\shop\\**' }, 'c'],
    [{ include: join(root, 'src/**'), exclude: join(root, 'src/(shop)') }, 'acd'],
    [{ include: 'src/../lib' }, 'e'],
  ])('%j selects %s', (selection, letters) => {
    const isSelected = fileSelector(selection, root);
    const selected = NAMES.filter((name) => isSelected(join(filesRoot, name)));
    expect(selected.map((name) => name.at(-4)).join('')).toBe(letters);
  });
});
