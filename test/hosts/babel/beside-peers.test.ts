import onDemand from '../../../src';
import component from '../../../src/component';
import { babel, sourcesIn } from '../../support/compile';

const [IMPORT, COMPONENT] = ['babel-plugin-import', 'babel-plugin-component'].map((name) => require(name));
const COMMONJS = '@babel/plugin-transform-modules-commonjs';
const SHELF = "import { Lamp, Vase, Desk } from 'shelf';";
const ELEMENT = "import { Button, Table, MessageBox } from 'element-ui';";
const BODIES = {
  statements: 'Vue.use(Lamp); Vue.use(Button); Vue.use(Vase); Vue.use(Table); Vue.use(Desk); MessageBox.alert();',
  'a chain': 'Vue.use(Button).use(Lamp).use(Table).use(Vase);',
  'one array': 'export const all = [Button, Lamp, Table, Vase];',
  'an options object':
    'export default { components: { a: Lamp, b: Button, c: Vase }, methods: { open() { MessageBox.alert(Desk.title); Vue.use(Table); } } };',
  'repeated uses': 'Table.a(); Lamp.a(); Button.a(); Table.b(); Vase.a(); Lamp.b();',
};
const HEADS = [`${SHELF}\nimport './own.css';\n${ELEMENT}`, `${ELEMENT}\n${SHELF}`];
const SETTINGS = [
  { before: [], presets: [] },
  { before: [], presets: [['@babel/preset-env', { targets: { ie: '11' }, modules: false }]] },
  { before: [], presets: [{ plugins: [COMMONJS] }] },
  { before: [COMMONJS], presets: [] },
];

describe.each(['before', 'after'])('with babel-plugin-component listed %s', (side) => {
  const loadedBy = (code: string, forShelf: object, forElement: object, options: object, { before, presets }) => {
    const plugins = [
      [forElement, options],
      [forShelf, { libraryName: 'shelf', style: 'css' }],
    ];
    if (side === 'after') plugins.reverse();
    const sources = sourcesIn(babel(code, { plugins: [...before, ...plugins], presets }).code);
    // Listed after the CommonJS transform, babel-plugin-import removes the entry's import too late.
    return forShelf === onDemand ? sources : sources.filter((source) => source !== 'shelf');
  };
  const variants = (body: string) =>
    HEADS.flatMap((head) => SETTINGS.map((setting) => [`${head}\n${body}`, setting] as const));

  test.each(Object.entries(BODIES))('replacing babel-plugin-import keeps the order of imports: %s', (_, body) => {
    for (const [code, setting] of variants(body)) {
      for (const options of [{}, { libraryName: 'element-ui', styleLibraryName: 'theme-chalk' }]) {
        const [ours, theirs] = [onDemand, IMPORT].map((plugin) => loadedBy(code, plugin, COMPONENT, options, setting));
        expect(ours).toEqual(theirs);
      }
    }
  });

  test.each(Object.entries(BODIES))('replacing babel-plugin-component, or both, keeps it too: %s', (_, body) => {
    for (const [code, setting] of variants(body)) {
      const theirs = loadedBy(code, IMPORT, COMPONENT, {}, setting);
      expect(loadedBy(code, IMPORT, component, {}, setting)).toEqual(theirs);
      expect(loadedBy(code, onDemand, component, {}, setting)).toEqual(theirs);
    }
  });
});
