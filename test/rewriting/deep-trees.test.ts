import * as t from '@babel/types';
import { pathFinder } from '../../src/hosts/babel/paths';
import { findLoadingCalls } from '../../src/rewriting/uses/loads';
import { mayReferTo } from '../../src/rewriting/uses/name-scan';
import { findReferences } from '../../src/rewriting/uses/references';
import { splitText } from '../support/compile';
import { Shapes } from '../../src/rewriting/uses/roles';

const TERMS = 20_000;

/** `first + 1 + 1 + …`, in which `first` is the deepest node. */
function chain(first: t.Expression) {
  let sum = first;
  for (let term = 0; term < TERMS; term++) sum = t.binaryExpression('+', sum, t.numericLiteral(1));
  return t.program([t.expressionStatement(sum)]);
}

test('each walk reaches the end of a long chain', () => {
  const program = chain(t.callExpression(t.identifier('require'), [t.stringLiteral('shelf'), t.identifier('Lamp')]));
  const locals = new Map([['Lamp', undefined]]);
  expect(mayReferTo(program, locals, t.VISITOR_KEYS)).toBe(true);
  expect(findLoadingCalls({ program }, t.VISITOR_KEYS).map(({ specifier }) => specifier)).toEqual(['shelf']);

  const [{ astPath }] = findReferences(program, locals, new Shapes(t.VISITOR_KEYS)).byName.get('Lamp');
  class Path {
    constructor(readonly node: object) {}
    static get = ({ container, key }) => new Path(container[key]);
  }
  expect(pathFinder(new Path(program) as never)(astPath).node).toBe(astPath.node);
});

test('a file that is too deep for the parser is left as it is', async () => {
  const code = `import * as S from 'shelf'; use(${'['.repeat(TERMS)}S.Lamp${']'.repeat(TERMS)});`;
  expect((await splitText(code, { libraryName: 'shelf' })).code).toBe(code);
});
