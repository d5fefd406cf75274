export interface Versions {
  /** The version of Node that builds the project. */
  node: string;
  /** Stands in for a lock file: nothing published after this day is installed. */
  before: string;
  dependencies: Record<string, string>;
}

const NODE_14 = '14.18.3';
const NODE_16 = '16.20.2';
const NODE_18 = '18.20.8';
const NODE_22 = '22.23.3';

const RECENT = '2026-12-20';
// A project that has not been updated for years shows whether our dependencies push its own aside.
export const AGED = '2023-10-01';

export const PEER = { 'babel-plugin-import': '1.13.8' };
export const BABEL = { '@babel/core': '7.29.21' };
export const RXJS = { rxjs: '7.8.2' };
const REACT = { react: '18.3.1', 'react-dom': '18.3.1' };
export const ANTD_4 = { ...REACT, antd: '4.24.16' };
const ANTD_5 = { ...REACT, antd: '5.29.3' };

const REACT_19 = { react: '19.3.0', 'react-dom': '19.3.0' };
const JEST = { ...RXJS, jest: '30.5.2' };

const recent = (node: string, dependencies: Versions['dependencies']): Versions => ({
  node,
  before: RECENT,
  dependencies,
});

const metro = (node: string, version: string, reactNative: string) =>
  recent(node, {
    ...PEER,
    ...BABEL,
    ...RXJS,
    lodash: '4.18.1',
    metro: version,
    '@babel/runtime': '7.28.4',
    '@react-native/babel-preset': reactNative,
    '@react-native/metro-config': reactNative,
  });

export const VERSIONS = {
  craco: recent(NODE_16, { ...PEER, ...ANTD_4, 'react-scripts': '5.0.1', '@craco/craco': '7.1.0' }),
  'vue-cli': recent(NODE_16, {
    ...PEER,
    '@vue/cli-service': '4.5.19',
    '@vue/cli-plugin-babel': '4.5.19',
    'core-js': '3.52.0',
    vant: '2.13.2',
    vue: '2.6.14',
    'vue-template-compiler': '2.6.14',
  }),
  'webpack-4': {
    node: NODE_14,
    before: AGED,
    dependencies: {
      ...PEER,
      '@babel/core': '7.22.20',
      'babel-loader': '8.3.0',
      lodash: '4.17.21',
      rxjs: '7.8.1',
      webpack: '4.47.0',
    },
  },
  'babel-7.0': recent(NODE_14, {
    ...PEER,
    ...ANTD_4,
    '@babel/cli': '7.0.0',
    '@babel/core': '7.0.0',
    '@babel/preset-env': '7.0.0',
  }),
  'next-14': recent(NODE_18, { ...PEER, ...ANTD_5, next: '14.2.35' }),
  'next-16': recent(NODE_22, { ...PEER, ...ANTD_5, next: '16.5.2' }),
  'next-15-app': recent(NODE_22, { ...REACT_19, next: '15.5.31' }),
  'next-16-app': recent(NODE_22, { ...REACT_19, next: '16.5.3' }),
  'metro-0.81': metro(NODE_18, '0.81.5', '0.76.9'),
  'metro-0.88': metro(NODE_22, '0.88.2', '0.89.1'),
  'expo-54': recent(NODE_22, {
    'date-fns': '4.1.0',
    expo: '54.0.38',
    lodash: '4.18.1',
    react: '19.1.0',
    'react-native': '0.81.5',
  }),
  'vite-4': recent(NODE_16, { ...ANTD_4, vite: '4.5.14' }),
  rsbuild: recent(NODE_22, {
    ...PEER,
    ...ANTD_4,
    '@babel/preset-react': '7.29.17',
    '@rsbuild/core': '2.3.10',
    '@rsbuild/plugin-babel': '2.1.0',
  }),
  umi: recent(NODE_22, { ...PEER, ...ANTD_4, umi: '4.7.32' }),
  aliases: recent(NODE_22, {
    ...PEER,
    ...BABEL,
    'babel-plugin-component': '1.1.1',
    'element-ui': '2.15.14',
    vant: '2.13.2',
    vue: '2.6.14',
  }),
  'next-jest': recent(NODE_22, { ...JEST, ...REACT_19, 'jest-environment-jsdom': '30.5.2', next: '16.5.2' }),
  'jest-expo': recent(NODE_22, {
    ...JEST,
    ...BABEL,
    ...REACT_19,
    '@react-native/jest-preset': '0.88.2',
    expo: '58.1.4',
    'jest-expo': '58.0.16',
    'react-native': '0.88.2',
  }),
  'jest-preset-angular': recent(NODE_22, {
    ...JEST,
    ...Object.fromEntries(
      ['common', 'compiler', 'compiler-cli', 'core', 'platform-browser'].map((name) => [`@angular/${name}`, '22.3.4']),
    ),
    'jest-environment-jsdom': '30.5.2',
    'jest-preset-angular': '17.0.3',
    typescript: '6.0.3',
  }),
  storybook: recent(NODE_22, {
    ...REACT_19,
    '@storybook/react-vite': '11.0.5',
    storybook: '11.0.5',
    typescript: '5.9.3',
    vite: '8.4.4',
  }),
  'package-managers': recent(NODE_22, { '@yarnpkg/cli-dist': '4.18.1', pnpm: '10.34.10' }),
} satisfies Record<string, Versions>;

export type ChainName = keyof typeof VERSIONS;
