export interface Case {
  code: string;
  /** The exports whose modules and styles it has to load, and no others. `*` is the entry. */
  loads: string[];
  file?: string;
  /** It depends on names that the CommonJS transform rewrites, so it has no behaviour to compare with. */
  loadsOnly?: boolean;
}

const from =
  (clause: string) =>
  (body: string, loads: string, file?: string): Case => ({
    code: `import ${clause} from 'shelf';\n${body}`,
    loads: loads.split(' ').filter(Boolean),
    file,
  });
const alone = (code: string, loads: string, file?: string): Case => ({ ...from('')('', loads, file), code });
const lamp = (body: string, file?: string) => from('{ Lamp }')(body, 'Lamp', file);
const noLamp = (body: string, file?: string) => from('{ Lamp }')(body, '', file);
const namespace = from('* as S');
const whole = from('S');

export const CASES: Record<string, Case> = {
  'arrow result and default parameter': lamp('export const out = ((a = Lamp) => [a, (() => Lamp)()])();'),
  'template, tag and spread': lamp('export const out = [`${Lamp}`, Lamp`x`, ...Lamp];'),
  'unary operators': lamp('export const out = [typeof Lamp, !Lamp, void Lamp];'),
  'optional chain': lamp('export const out = [Lamp?.title, Lamp?.(2), Lamp.Drawer?.title];'),
  'shorthand and computed keys': lamp('export const out = { Lamp, [Lamp]: 1, [Lamp.title + 1]() {} };'),
  'class members': lamp(
    'class A extends Lamp { static s = Lamp; f = Lamp; #p = Lamp; p() { return this.#p; } } export const out = [A.s, new A().f, new A().p()];',
  ),
  'generator and async function': lamp(
    'function* g() { yield Lamp; yield* Lamp; } export const out = (async () => [await Lamp, ...g()])();',
  ),
  'loop heads': lamp(
    'export const out = []; for (const x of Lamp) out.push(x); for (let y = Lamp; y; y = null) out.push(y); do out.push(1); while (!Lamp);',
  ),
  'thrown and chained assignment': lamp(
    'let a, b; try { throw (a = b = Lamp); } catch (e) { b = [e]; } export const out = [a, b];',
  ),
  'defaults in patterns': lamp(
    'let c; const { a = Lamp, b: [d = Lamp] = [] } = {}; ({ c = Lamp } = {}); export const out = [a, c, d];',
  ),
  'use above the import': alone("export const out = Lamp(0);\nimport { Lamp } from 'shelf';", 'Lamp'),
  'two declarations': alone(
    "import { Lamp } from 'shelf'; const a = Vase; import { Vase, Lamp as Again } from 'shelf'; export const out = [a, Lamp === Again];",
    'Lamp Vase',
  ),
  'no semicolons': alone("let a = 1\nimport { Lamp } from 'shelf'\n[a] = [2]\nexport const out = a", ''),

  'element, attribute and child': from('{ Lamp, Vase, Desk }')(
    'export const out = <Lamp a={Vase} {...Desk.Drawer}>{Desk}</Lamp>;',
    'Lamp Vase Desk',
  ),
  'member as a tag': from('{ notify }')('export const out = <notify.Drawer>x</notify.Drawer>;', 'notify'),
  'lower-case tag and attribute name': from('{ notify, Lamp }')('export const out = <notify Lamp="1" />;', ''),
  'lower-case member of the namespace as a tag': namespace('export const out = <S.notify>x</S.notify>;', 'notify'),
  pragma: alone(
    "/** @jsx notify */\n/** @jsxFrag Vase */\nimport { notify, Vase, Lamp } from 'shelf'; export const out = <><b /></>;",
    'notify Vase',
  ),
  'pragma that is also called': alone(
    "/** @jsx notify */\nimport { notify } from 'shelf'; export const out = notify(<b />);",
    'notify',
  ),
  'pragma without JSX': alone("/** @jsx notify */\nimport { notify } from 'shelf'; export const out = 1;", ''),

  unused: noLamp('export const out = 0;'),
  'shadowed by parameters': noLamp(
    'export const out = [((Lamp) => Lamp)(1), (({ Lamp }) => Lamp)({ Lamp: 2 }), ((...Lamp) => Lamp)(3)];',
  ),
  'shadowed by a hoisted var': noLamp(
    'function f() { const seen = Lamp; { var Lamp = 1; } return [seen, Lamp]; } export const out = f();',
  ),
  'shadowed by a function below': noLamp('export let out; { out = Lamp(); function Lamp() { return 1; } }'),
  'shadowed by own names': noLamp(
    'export const out = [(function Lamp() { return Lamp.length; })(), class Lamp { static a = Lamp.length; }.a];',
  ),
  'shadowed in a loop and a catch': noLamp(
    'export const out = []; for (const Lamp of [1]) out.push(Lamp); try { throw { Lamp: 2 }; } catch ({ Lamp }) { out.push(Lamp); }',
  ),
  'not shadowed outside the block': lamp('export const out = []; { const Lamp = 1; out.push(Lamp); } out.push(Lamp);'),
  'not shadowed in a method key': lamp('export const out = Object.keys({ [Lamp](Lamp) { return Lamp; } });'),
  'keys and labels': noLamp(
    'class A { Lamp = 1; #Lamp = 2; } Lamp: for (;;) break Lamp; export const out = [new A().Lamp, { Lamp() {} }.Lamp.length];',
  ),
  'generated names are taken': from('* as S')(
    'const _Lamp = 1; export const out = ((_Lamp2, Lamp) => [_Lamp, _Lamp2, Lamp, S.Lamp])(2, 3);',
    'Lamp',
  ),
  'swapped aliases': from('{ Lamp as Vase, Vase as Lamp }')('export const out = { Lamp, Vase };', 'Lamp Vase'),
  'quoted and inherited names': from("{ 'WallClock' as clock, valueOf }")(
    'export const out = [clock, valueOf];',
    'WallClock valueOf',
  ),

  'exported import': lamp('export { Lamp, Lamp as Light, Lamp as default };'),
  'default export of an import': lamp('export default Lamp;'),
  're-exports': alone("export { Lamp, Vase as Pot, Desk as default } from 'shelf';", 'Lamp Vase Desk'),
  're-export beside a local of that name': alone(
    "export { Lamp as Light } from 'shelf'; const Lamp = 1; export const out = Lamp;",
    'Lamp',
  ),
  're-export of the default': alone("export { default as all, Lamp } from 'shelf';", '* Lamp'),
  'export all': alone("export * from 'shelf';", '*'),
  'bare import': alone("import 'shelf'; import { Lamp } from 'shelf'; export const out = Lamp;", '* Lamp'),
  'require beside an import': from('{ Lamp }')("export const out = require('shelf').Lamp === Lamp;", '* Lamp'),
  'mocked library': from('{ Lamp }')("jest.mock('shelf'); export const out = Lamp;", '*'),

  'static members': namespace(
    "export const out = [S.Lamp, S['Vase'].title, S[`Desk`], S?.notify(1), new S.Lamp()];",
    'Lamp Vase Desk notify',
  ),
  'members next to keywords': namespace("export const out = [typeof(S).Lamp, S['Vase']in{}];", 'Lamp Vase'),
  'member beside the named import': from('S, { Lamp }')('export const out = S.Lamp === Lamp;', 'Lamp'),
  destructured: namespace(
    "const { Lamp, 'Vase': pot = 1, Desk: { title } } = S; let c; ({ WallClock: c } = S); export const out = [Lamp, pot, title, c];",
    'Lamp Vase Desk WallClock',
  ),
  'destructured with a rest': namespace('const { Lamp, ...rest } = S; export const out = [Lamp, rest.Vase];', '*'),
  'destructuring that yields the object': whole('let a; export const out = ({ Lamp: a } = S);', '*'),
  'dynamic key': namespace("export const out = ['Lamp'].map((key) => S[key]);", '*'),
  'object passed on': whole('export const out = [S.Lamp, ((all) => all.Vase)(S)];', '*'),
  'object exported': namespace('export { S };', '*'),
  'object called': from('S, { Vase }')('export const out = S(Vase);', '* Vase'),
  'object called through call': whole('export const out = S.call(null, 1);', '*'),
  'member assigned': whole('S.Lamp = 1; [S.Vase] = [2]; export const out = [S.Lamp, S.Vase];', '*'),
  'member deleted': whole('delete S.Lamp; export const out = S.Lamp;', '*'),
  'member of a member assigned': whole('S.Lamp.title = 1; export const out = S.Lamp.title;', 'Lamp'),
  'default of the namespace': namespace('export const out = S.default(1);', '*'),
  'method that needs the whole object': whole('export const out = [S.chain(1), S.Lamp];', '*'),
  'object shadowed': namespace('export const out = ((S) => S.Lamp)({ Lamp: 1 });', ''),
  eval: { ...lamp("export const out = [Lamp, () => eval('Lamp')];"), loadsOnly: true },

  'unmarked types': from('{ Lamp, LampProps, Handle }')(
    'interface P extends LampProps {} class C implements Handle {} const p: Partial<LampProps> = {}; export const out = <Lamp {...p} />;',
    'Lamp',
    'a.tsx',
  ),
  'marked types': alone(
    "import type { Vase } from 'shelf'; import { type Size, Lamp } from 'shelf'; let a: Vase, b: Size; export const out = Lamp;",
    'Lamp',
    'a.ts',
  ),
  'only marked types': from('{ type Size }')('let a: Size; export const out = 1;', '', 'a.ts'),
  'type query and computed type key': noLamp(
    'type A = typeof Lamp; type B = { [Lamp.title]: 1 }; declare const c: typeof Lamp.Drawer; export const out = 1;',
    'a.ts',
  ),
  'both type and value': lamp('const a: Lamp = Lamp; type T = typeof Lamp; export const out = a;', 'a.ts'),
  'type named like a parameter': from('{ Size }')('export const out = ((Size: Size) => Size)(1);', '', 'a.ts'),
  'type operators around a value': lamp(
    'export const out = [Lamp as unknown, <unknown>Lamp, Lamp!, Lamp satisfies unknown, Lamp<number>];',
    'a.ts',
  ),
  'type operators around the object': namespace(
    'export const out = [(S as never).Lamp, S!.Vase];',
    'Lamp Vase',
    'a.ts',
  ),
  'qualified types': namespace(
    'let a: S.Size; class C implements S.Handle {} interface I extends S.Handle {} export const out = S.Vase;',
    'Vase',
    'a.ts',
  ),
  'import alias': namespace('import Light = S.Lamp; export const out = Light;', '*', 'a.ts'),
  'import alias of a member': namespace('import Drawer = S.Desk.Drawer; export const out = Drawer;', 'Desk', 'a.ts'),
  'enum and parameter property': lamp(
    'enum E { A = Lamp.length } class C { constructor(public a = Lamp) {} } export const out = [E.A, new C().a];',
    'a.ts',
  ),
  'overloads and declarations': from('{ Size }')(
    'function f(a: Size): Size; function f(a: unknown) { return a; } declare function g(a: Size): void; export const out = f(1);',
    '',
    'a.ts',
  ),
  'exported types': alone(
    "import { Handle } from 'shelf'; export type { Handle }; export { type Size, Vase } from 'shelf';",
    'Vase',
    'a.ts',
  ),
  'Flow types': from('{ Lamp, Size, type Handle, typeof Vase }')(
    'type T = { a: Size, b: typeof Lamp }; const f = (a: Handle, b: Vase): Size => (Lamp: Size); export const out = f();',
    'Lamp',
    'a.flow.js',
  ),
  'Flow namespace': namespace('const a: S.Size = S.Lamp; export const out = a;', 'Lamp', 'a.flow.js'),
};
