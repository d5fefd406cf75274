import { readDeferrable } from '../../src/modules/deferrable/read';

const read = (text: string) => readDeferrable(text, '/app/node_modules/kit/index.js');

describe('the names of a module without __esModule', () => {
  test.each<[string, string[]]>([
    [`exports.b = exports.a = void 0; const a = (exports.a = 1); exports.b = () => exports.a;`, ['a', 'b']],
    [`Object.defineProperty(exports, 'a', { enumerable: true, get: () => 1 });`, ['a']],
    [`exports.a = a; function a() { return 'this'; }`, ['a']],
  ])('are known in %s', (text, names) => expect(read(text).exportNames).toEqual(names));

  test.each([
    `if (process.env.A) exports.a = 1;`,
    `exports.set = () => { exports.a = 1; };`,
    `exports.a = 1; if (process.env.A) return; exports.b = 1;`,
    `exports.a = 1; this.b = 1;`,
    `exports.a = 1; require('./add')(exports);`,
    `exports.a = 1; exports[process.env.A] = 1;`,
    `exports.a = 1; module.exports = function () {};`,
    `exports.a = 1; delete exports.a;`,
    `exports.a = 1; arguments[0].b = 1;`,
    `var exports = {}; exports.a = 1;`,
    `Object.defineProperty(exports, 'a', { value: 1 });`,
    `__exportStar(require('./a'), exports); exports.b = 1;`,
  ])('are not known in %s', (text) => expect(read(text).exportNames).toBeUndefined());
});

test("a package's functions are searched for writes to its exports, and for eval", () => {
  const changing = `var count = 0, own = 0; exports.count = count; exports.own = own; exports.size = 0;
    exports.add = (own) => { count++; own++; exports.size++; };`;
  expect(read(changing).changingExports).toEqual(['count', 'size']);
  const imports = `var other = require('./other');`;
  expect(read(imports).sites).toHaveLength(1);
  for (const callee of ['eval', 'globalThis.eval'])
    expect(read(`${imports} exports.run = (code) => ${callee}(code);`).sites).toEqual([]);
});
