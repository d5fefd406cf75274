// Holds src/ to docs/architecture.md. Every kind of import counts: types, `import()` types and inline `require()`.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import * as ts from 'typescript';
import { cyclesAmong } from '../src/project/cycles';
import { ROOT } from './support/project';

const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
const textOf = (file: string) => readFileSync(join(ROOT, 'src', file), 'utf8');
const files = (readdirSync(join(ROOT, 'src'), { recursive: true }) as string[])
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));
const imports = new Map(
  files.map((file) => {
    const sources = ts.preProcessFile(textOf(file), true, true).importedFiles.map(({ fileName }) => fileName);
    const paths = sources
      .filter((source) => source.startsWith('.'))
      .map((source) => `${posix.join(posix.dirname(file), source)}.ts`);
    return [file, paths.filter((path) => files.includes(path))];
  }),
);
const importsWhere = (isFault: (importer: string[], imported: string[]) => boolean) =>
  files.flatMap((file) =>
    imports
      .get(file)
      .filter((other) => isFault(file.split('/'), other.split('/')))
      .map((other) => `${file} imports ${other}`),
  );

test('a folder imports only from those below it in the table', () => {
  const layers = [...page.matchAll(/^\| (\w+)\/ \|/gm)].map(([, folder]) => folder);
  const folders = new Set(files.filter((file) => file.includes('/')).map((file) => file.split('/')[0]));
  expect([...layers].sort()).toEqual([...folders].sort());
  expect(importsWhere(([from], [to]) => layers.indexOf(to) < layers.indexOf(from))).toEqual([]);
});

test('a host imports no other host, and what hosts share imports none', () => {
  expect(
    importsWhere(
      ([from, host], [to, other]) => from === 'hosts' && to === 'hosts' && other !== host && other !== 'shared',
    ),
  ).toEqual([]);
});

test('no files import each other', () => {
  expect(cyclesAmong(files, (file) => imports.get(file))).toEqual([]);
});

test('only current-project.ts has state outside an object', () => {
  const STATE = /^(?:export )?(?:let |var |const [a-z]\w*(?:: [^=]+)? = new (?:Weak)?(?:Map|Set)(?:<.*>)?\(\))/m;
  expect(files.filter((file) => STATE.test(textOf(file)))).toEqual(['hosts/shared/current-project.ts']);
});

// tsc compiles a use of an exported constant to `exports.NAME`, even where a local variable has that name.
test('no variable named `exports` hides an exported constant', () => {
  const hidden = files.flatMap((file) => {
    const names = [...textOf(file).matchAll(/^export const (\w+)/gm)].map(([, name]) => name);
    const found: string[] = [];
    const visit = (node: ts.Node) => {
      const isBinding = ts.isParameter(node) || ts.isBindingElement(node) || ts.isVariableDeclaration(node);
      if (isBinding && node.name.getText() === 'exports') {
        const scope = ts.findAncestor(node, ts.isFunctionLike)?.getText() ?? '';
        found.push(...names.filter((name) => new RegExp(`(?<![.\\w])${name}\\b`).test(scope)));
      }
      node.forEachChild(visit);
    };
    if (names.length) visit(ts.createSourceFile(file, textOf(file), ts.ScriptTarget.Latest, true));
    return found.map((name) => `${name} in ${file}`);
  });
  expect(hidden).toEqual([]);
});

test('no decision looks at a clock', () => {
  const CLOCK = /\b(?:Date\.now|performance\.now|hrtime|setTimeout|setInterval)\(/;
  expect(
    files.filter(
      (file) => !/^(?:command|hosts)\//.test(file) && CLOCK.test(textOf(file).replace(/\/\*[^]*?\*\/|\/\/.*/g, '')),
    ),
  ).toEqual([]);
});

test('each file that the page names exists', () => {
  const named = page.match(/\b[a-z][\w/-]*\/[\w-]+\.ts\b/g).filter((path) => !path.startsWith('test/'));
  expect(named.filter((path) => !files.includes(path))).toEqual([]);
});
