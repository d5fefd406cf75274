const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');

module.exports = [
  { ignores: ['**/dist/', 'coverage/', 'fixtures/', '**/tmp-on-demand-*/'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Heavy dependencies are loaded only when they are needed.
    rules: {
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['demo/test/*.js'], languageOptions: { globals: globals.jest } },
  {
    files: ['examples/*/src/**/*.{js,jsx}', 'test/real/drivers/browser*'],
    languageOptions: { globals: globals.browser, parserOptions: { ecmaFeatures: { jsx: true } } },
  },
];
