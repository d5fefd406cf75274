// The ways to compile the suite. Each gives Jest's transformer, and may name a Babel configuration of its own.
const { dist } = require('../measure');

const babelConfig = (plugins = [], modules = 'auto') => `module.exports = {
  presets: [
    ['@babel/preset-env', { targets: { node: 'current' }, modules: ${JSON.stringify(modules)} }],
    ['@babel/preset-react', { runtime: 'automatic' }],
    '@babel/preset-typescript',
  ],
  plugins: [${plugins.join(', ')}],
};
`;
const lazy = (value) => babelConfig([`['@babel/plugin-transform-modules-commonjs', { lazy: ${value} }]`], false);
// Its Jest transformer passes it these three options.
const barrels = `['transform-barrels', {
    executorName: 'jest',
    alias: require('./jest.none.json').moduleNameMapper,
    extensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx', 'json', 'node'],
  }]`;
// ra-core and ra-ui-materialui declare `sideEffects: false` themselves.
const OPTIONS = { auto: true };

exports.BABEL_CONFIG = babelConfig();

exports.SETUPS = {
  none: { label: 'No plugin' },
  wrapper: { label: 'on-demand, Jest transformer', transformer: [dist('jest'), OPTIONS] },
  plugin: { label: 'on-demand, Babel plugin', babel: babelConfig([JSON.stringify([dist('index'), OPTIONS])]) },
  lazy: { label: "Babel's `lazy: true`", babel: lazy('true') },
  // `lazy: true` leaves relative imports eager.
  'lazy-all': { label: "Babel's `lazy: () => true`", babel: lazy('() => true') },
  barrels: { label: 'babel-plugin-transform-barrels', babel: babelConfig([barrels]) },
};
