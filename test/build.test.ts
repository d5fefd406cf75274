import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { dist, node, project, ROOT, spawn } from './support/project';

/** The chunks that an entry point loads, and the source files that their maps name. */
function loadedBy(entry: string) {
  const script = `require(${JSON.stringify(dist(entry))}); console.log(JSON.stringify(Object.keys(require.cache)))`;
  const chunks = JSON.parse(node(['-e', script], project())).filter((file) => file.startsWith(join(ROOT, 'dist')));
  const sources = chunks
    .flatMap((file) => JSON.parse(readFileSync(`${file}.map`, 'utf8')).sources)
    .map((source) => relative(join(ROOT, 'src'), join(ROOT, 'dist', source)).replace(/\\/g, '/'));
  return { chunks, sources };
}

test("Babel's entry point loads a few files, with no code of a bundler or of Jest", () => {
  const { chunks, sources } = loadedBy('index');
  expect(chunks.length).toBeLessThan(20);
  expect(sources).toContain('hosts/babel/plugin.ts');
  expect(sources.filter((file) => /^(hosts\/(?!babel|shared)|rewriting\/text|command)|\/jest\//.test(file))).toEqual(
    [],
  );
});

test("Jest's entry point loads the decision only when a file needs one", () => {
  expect(loadedBy('jest').sources).not.toContain('deciding/decide.ts');
});

test('a stack trace leads to the source', () => {
  const script = `require(${JSON.stringify(dist('rollup'))})({ atuo: true })`;
  const { stderr } = spawn(process.execPath, ['--enable-source-maps', '-e', script], project());
  const [, line] = /src.hosts.rollup.plugin\.ts:(\d+)/.exec(stderr);
  const source = readFileSync(join(ROOT, 'src/hosts/rollup/plugin.ts'), 'utf8');
  expect(source.split('\n')[Number(line) - 1]).toContain('configureBundler(');
});
