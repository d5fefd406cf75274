import { sideEffectsMatcher } from '../../src/deciding/barrels/side-effects-glob';
import { randomFrom } from '../support/module-graph';
import { node, prepared } from '../support/project';

test('a glob of sideEffects matches the files that it matches in webpack', () => {
  const { below } = randomFrom(Number(process.env.SEED ?? 1));
  const textFrom = (parts: string[], most: number) =>
    Array.from({ length: 1 + below(most) }, () => parts[below(parts.length)]).join('');
  const names = ['a', 'b', '(c)', 'a+', '!a', '@d', '.e'];
  const paths = Array.from(
    { length: 60 },
    () => `./${Array.from({ length: 1 + below(3) }, () => names[below(names.length)]).join('/')}.js`,
  );
  const globParts = [...names, '*', '*', '**/', '/', '/**', '?', '{a,b}', '.js', '.js'];
  const globs = Array.from({ length: 3000 }, () => ['', './'][below(2)] + textFrom(globParts, 4)).filter(
    (glob) => !glob.startsWith('/'),
  );
  const script = `const plugin = require('webpack/lib/optimize/SideEffectsFlagPlugin');
    const [globs, paths] = JSON.parse(fs.readFileSync(0, 'utf8'));
    JSON.stringify(globs.map((glob) => paths.filter((path) => plugin.moduleHasSideEffects(path, glob, new Map()))))`;
  const inWebpack = JSON.parse(
    node(['-p', script], prepared('test/packages/hosts'), { input: JSON.stringify([globs, paths]) }),
  );
  expect(inWebpack.filter((matched) => matched.length).length).toBeGreaterThan(200);
  expect(
    globs
      .filter((glob, index) => String(paths.filter(sideEffectsMatcher([glob]))) !== String(inWebpack[index]))
      .slice(0, 20),
  ).toEqual([]);
});
