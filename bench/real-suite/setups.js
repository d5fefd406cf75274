// The ways to compile the suite. Each may give options for the wrapper, or a Babel configuration of its own.
const { dist } = require('../measure');

const babelConfig = (plugins = [], env = {}) => `module.exports = {
  presets: [
    ['@babel/preset-env', ${JSON.stringify({ targets: { node: 'current' }, ...env })}],
    ['@babel/preset-react', { runtime: 'automatic' }],
    '@babel/preset-typescript',
  ],
  plugins: [${plugins.join(', ')}],
};
`;
const lazy = (value) =>
  babelConfig([`['@babel/plugin-transform-modules-commonjs', { lazy: ${value} }]`], {
    modules: false,
    include: ['transform-export-namespace-from'],
  });
// Its documented Jest transformer passes it the first three options. It throws on a package that is not installed,
// even if only types come from it.
const barrels = `['transform-barrels', {
    executorName: 'jest',
    alias: require('./jest.none.json').moduleNameMapper,
    extensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx', 'json', 'node'],
    moduleIgnorePatterns: ['^@tiptap/'],
  }]`;
// ra-core and ra-ui-materialui declare `sideEffects: false` themselves.
const OPTIONS = { auto: true };

exports.BABEL_CONFIG = babelConfig();

exports.SETUPS = {
  none: { label: 'No plugin' },
  defer: { label: '`withOnDemand`, with `defer`', wrapWith: { ...OPTIONS, defer: true } },
  wrapper: { label: '`withOnDemand`', wrapWith: OPTIONS },
  plugin: { label: 'on-demand, Babel plugin', babel: babelConfig([JSON.stringify([dist('index'), OPTIONS])]) },
  lazy: { label: "Babel's `lazy: true`", babel: lazy('true') },
  // `lazy: true` leaves relative imports eager.
  'lazy-all': { label: "Babel's `lazy: () => true`", babel: lazy('() => true') },
  barrels: { label: 'babel-plugin-transform-barrels', babel: babelConfig([barrels]) },
};
