// For each export of a library that its own tooling has styles for: those styles, as specifiers.
const { existsSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { importFrom, requireFrom, serve } = require('./io.cjs');

const PLUGINS = 'test/packages/bundler-plugins';
const load = createRequire(join(process.cwd(), 'index.js'));
const kebabCase = (name) => name.replace(/(?<=.)[A-Z]/g, '-$&').toLowerCase();

const PRESCRIBERS = {
  async 'element-plus'() {
    const { ElementPlusResolver } = await importFrom(PLUGINS, 'unplugin-vue-components/resolvers');
    const [components] = ElementPlusResolver({ version: load('element-plus/package.json').version });
    return async (name) => (await components.resolve(name))?.sideEffects;
  },
  vant() {
    const resolver = requireFrom(PLUGINS)('@vant/auto-import-resolver').VantResolver();
    return (name) => resolver.resolve(/^[A-Z]/.test(name) ? `Van${name}` : name)?.sideEffects;
  },
  antd: () => (name) => `antd/es/${kebabCase(name)}/style/css`,
};

serve(async ({ libraryName }) => {
  const prescribe = await PRESCRIBERS[libraryName]();
  const parent = dirname(dirname(load.resolve(`${libraryName}/package.json`)));
  // The resolvers spell a path for any name, whether or not it is a component's.
  const exists = (specifier) => ['.js', '.mjs'].some((extension) => existsSync(join(parent, specifier + extension)));
  const styles = {};
  for (const name of Object.keys(load(libraryName))) {
    const specifiers = [(await prescribe(name)) ?? []].flat();
    if (specifiers.length && specifiers.every(exists)) styles[name] = specifiers;
  }
  return styles;
});
