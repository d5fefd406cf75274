import { lowering, PIPELINES } from './behaviour/pipelines';
import { runOnShelf, SHELF } from './behaviour/shelf';
import { babel, splitText } from '../support/compile';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const PROGRAMS = Number(process.env.PROGRAMS ?? 120);

/** Generates programs in which imports, shadowing names and generated names all collide. */
function generate(seed: number) {
  let state = seed * 2654435761;
  const below = (limit: number) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % limit;
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const exportName = () => pick(['Lamp', 'Vase', 'Desk', 'notify']);
  const name = () => pick(['Lamp', 'Vase', 'Pot', 'notify', '_Lamp', '_Desk']);
  const object = () => pick(['S', 'D']);
  const mayEscape = below(4) === 0;

  function expression(depth: number): string {
    if (!depth)
      return pick([
        name,
        name,
        () => `${object()}.${exportName()}`,
        () => `${object()}["${exportName()}"]`,
        () => String(below(9)),
      ])();
    const inner = () => expression(below(depth));
    return pick([
      () => `[${inner()}, ${inner()}]`,
      () => `({ ${name()}, key: ${inner()} })`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${inner()} ?? ${inner()})`,
      () => `(typeof ${inner()})`,
      () => `(${inner()})?.title`,
      () => `((${name()}) => ${inner()})(${inner()})`,
      () => `((value = ${inner()}) => [value, ${inner()}])()`,
      () => `(function ${name()}() { return ${inner()}; })()`,
      () => `(() => { const seen = ${inner()}; { var ${name()} = 7; } return [seen, ${inner()}]; })()`,
      () => `(() => { try { throw ${inner()}; } catch (${name()}) { return ${inner()}; } })()`,
      () => `(() => { const { ${exportName()}: ${name()}, Desk: own } = ${object()}; return [own, ${inner()}]; })()`,
      () => `((${object()}) => ${inner()})({ Lamp: "mine" })`,
      () => `new (class { field = ${inner()}; })().field`,
      () =>
        `<${pick(['Lamp', 'Pot', 'notify', 'S.Desk', 'D.notify'])} a={${inner()}}>{${inner()}}</>`.replace(
          /^<([\w.]+)([^]*)<\/>$/,
          '<$1$2</$1>',
        ),
      () => (mayEscape ? `${object()}[["Vase"][0]]` : inner()),
    ])();
  }

  const imports = [
    "import { Lamp, Desk as Pot } from 'shelf';",
    "import D, { Vase, notify } from 'shelf';",
    "import * as S from 'shelf';",
  ];
  const statements = [
    'const _Lamp = "a", _Desk = "b";',
    `export const out = [${expression(4)}, ${expression(3)}];`,
    `export { ${name()} as extra };`,
  ];
  for (const declaration of imports) statements.splice(below(statements.length + 1), 0, declaration);
  return { code: statements.join('\n'), loads: [], mayEscape };
}

test.each(Array.from({ length: PROGRAMS }, (_, index) => FIRST_SEED + index))(
  'the program of seed %i behaves the same with the plugin',
  async (seed) => {
    const program = generate(seed);
    const outcomeOf = (code: string, runs: object[]) =>
      runOnShelf(runs.reduce<string>((text, options) => babel(text, { filename: 'a.jsx', ...options }).code, code));
    const expected = await outcomeOf(program.code, [lowering(program)]);
    const outcomes = [
      await outcomeOf(program.code, PIPELINES['with presets'](program)),
      await outcomeOf(program.code, PIPELINES['twice over'](program)),
      await outcomeOf((await splitText(program.code, SHELF, '/a.jsx')).code, [lowering(program)]),
    ];
    for (const { exported, loaded } of outcomes) {
      expect(exported).toEqual(expected.exported);
      expect(loaded).toEqual(outcomes[0].loaded);
      if (!program.mayEscape) expect(loaded).not.toContain('shelf');
    }
  },
);
