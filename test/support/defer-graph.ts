import { randomFrom } from './module-graph';
import type { Files } from './project';

/**
 * A folder of modules with barrels, cycles and effects, and a test that mocks, resets and fakes around them. The test
 * writes all that it sees to seen.json.
 */
export function generateSuite(seed: number): Files {
  const { below, chance } = randomFrom(seed);
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const count = 5 + below(8);
  const hasCycles = chance(0.5);
  const ids = Array.from({ length: count }, (_, index) => index);
  const others = (id: number) =>
    ids.filter((other) => (other > id ? chance(0.35) : hasCycles && other < id && chance(0.12)));
  const barrels = new Map(ids.filter((id) => id && id < count - 1 && chance(0.25)).map((id) => [id, others(id)]));
  const isCommonJs = ids.map(() => chance(0.25));
  /** The ids whose names a module gives. */
  const given = (id: number, seen = new Set<number>()): number[] =>
    seen.size === seen.add(id).size ? [] : (barrels.get(id)?.flatMap((inner) => given(inner, seen)) ?? [id]);
  const namesOf = (id: number) => [`value${id}`, `call${id}`];

  function barrel(id: number) {
    const lines = barrels.get(id).map((inner) => {
      const names = given(inner, new Set([id])).flatMap(namesOf);
      if (barrels.has(inner) || (!isCommonJs[id] && chance(0.5)))
        return isCommonJs[id] ? `Object.assign(exports, require('./m${inner}'));` : `export * from './m${inner}';`;
      if (!isCommonJs[id]) return `export { ${names} } from './m${inner}';`;
      return `var from${inner} = require('./m${inner}'); ${names.map((name) => `exports.${name} = from${inner}.${name};`).join(' ')}`;
    });
    return lines.join('\n');
  }

  function module(id: number) {
    const head: string[] = [];
    const imported: [value: string, call: string][] = [];
    for (const other of others(id)) {
      const owner = pick(given(other).filter((one) => one !== id));
      const [source, local] = [`'./m${other}'`, `from${other}`];
      if (owner === undefined || chance(0.1)) {
        head.push(isCommonJs[id] ? `require(${source});` : `import ${source};`);
      } else if (chance(0.4)) {
        head.push(isCommonJs[id] ? `const ${local} = require(${source});` : `import * as ${local} from ${source};`);
        imported.push([`${local}.value${owner}`, `${local}.call${owner}`]);
      } else {
        const list = namesOf(owner).map((name) => `${name}${isCommonJs[id] ? ':' : ' as'} ${name}${local}`);
        head.push(isCommonJs[id] ? `const { ${list} } = require(${source});` : `import { ${list} } from ${source};`);
        imported.push([`value${owner}${local}`, `call${owner}${local}`]);
      }
    }
    const use = ([value, call]: [string, string], depth: string) =>
      chance(0.5) ? value : `(typeof ${call} === 'function' ? ${call}(${depth}) : 'missing')`;
    const ambient = [
      'process.env.FLAG',
      'globalThis.flag',
      `'clock' in setTimeout`,
      `require('os').hostname() === 'spy'`,
    ];
    const atLoad = [
      ...imported.filter(() => chance(0.3)).map((one) => use(one, '1')),
      ...ambient.filter(() => chance(0.1)),
    ];
    const later = imported.filter(() => chance(0.7)).map((one) => use(one, 'depth - 1'));
    const effects = [
      `globalThis.seen.push('ran ${id} ' + own);`,
      `globalThis.flag = 'set by ${id}';`,
      `process.env.FLAG = 'set by ${id}';`,
      `afterEach(() => globalThis.seen.push('hook ${id}'));`,
    ];
    const [value, call] = namesOf(id).map((name) => (isCommonJs[id] ? `exports.${name}` : `export const ${name}`));
    return `${head.join('\n')}
      const own = 'v${id}(' + [${atLoad}] + ')';
      ${chance(0.3) ? pick(effects) : ''}
      ${value} = own;
      ${call} = (depth) => (depth ? 'c${id}(' + [${later}] + ')' : 'end');`;
  }

  const leaves = ids.filter((id) => !barrels.has(id));
  const mock = (id: number) => `'./m${id}', () => ({ value${id}: 'mock', call${id}: jest.fn(() => 'mocked') })`;
  const look = (id: number) => `look(() => require('./m${id}'), ${id})`;
  const steps = [
    () => `jest.resetModules()`,
    () => `jest.isolateModules(() => ${look(pick(leaves))})`,
    () => `jest.doMock(${mock(pick(leaves))})`,
    () => `jest.dontMock('./m${pick(leaves)}')`,
    () => `jest.resetAllMocks()`,
    () => `jest.useFakeTimers()`,
    () => `jest.useRealTimers()`,
    () => `process.env.FLAG = 'set by the test'`,
    () => `globalThis.flag = 'set by the test'`,
    () => `jest.spyOn(require('os'), 'hostname').mockReturnValue('spy')`,
    () =>
      ((id) => `attempt(() => jest.spyOn(require('./m${id}'), 'call${id}').mockReturnValue('spied'))`)(pick(leaves)),
    ...Array(3).fill(() => look(pick(leaves))),
    ...Array(3).fill(() => `look(() => first, 0)`),
  ];
  const hoisted = leaves.filter((id) => id && chance(0.12));
  return {
    ...Object.fromEntries(ids.map((id) => [`m${id}.js`, barrels.has(id) ? barrel(id) : module(id)])),
    'graph.test.js': `${hoisted.map((id) => (chance(0.7) ? `jest.mock(${mock(id)});` : `jest.mock('./m${id}');`)).join('\n')}
      const seen = (globalThis.seen = []);
      const attempt = (action) => { try { return action(); } catch (error) { seen.push('threw'); } };
      const look = (load, id) => { attempt(() => { const all = load(); seen.push(all['value' + id], all['call' + id](4)); }); };
      const first = attempt(() => require('./m0'));
      test('looks', () => {
        ${Array.from({ length: 1 + below(5) }, () => `${pick(steps)()};`).join('\n')}
        look(() => first, 0);
      });
      afterAll(() => {
        jest.restoreAllMocks();
        const loaded = Object.keys(require.cache).length;
        require('fs').writeFileSync(__dirname + '/seen.json', JSON.stringify({ seen, loaded }));
      });`,
  };
}
