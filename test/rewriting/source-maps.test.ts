import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { split, splitText } from '../support/compile';

const CODE = `import { Lamp } from 'shelf';
import * as S from 'shelf';

first(Lamp);
    second(S.Vase, after);`;

function originOf({ code, map }, pattern: RegExp) {
  const lines = code.slice(0, code.search(pattern)).split('\n');
  const { line, column } = originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length });
  return [line, column];
}

test.each([
  ['Babel', async () => split(CODE, { libraryName: 'shelf', style: true }, { sourceMaps: true })],
  ['the bundlers', () => splitText(CODE, { libraryName: 'shelf', style: true })],
])('the map of %s points at the original references', async (_, compile) => {
  const result = await compile();
  expect([/(?<=first\()/, /(?<=second\()/, /after/].map((pattern) => originOf(result as never, pattern))).toEqual([
    [4, 6],
    [5, 11],
    [5, 19],
  ]);
});
