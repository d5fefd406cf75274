import { spawn, type Files } from '../support/project';
import { chain } from './support/chain';
import type { ChainName } from './support/versions';

interface Preset {
  /** Source text for the configuration that a user has. */
  config: string;
  files: Files;
  /** A test that renders something with the framework, in a file of this extension. */
  test: [extension: string, text: string];
}

const PRESETS: Partial<Record<ChainName, Preset>> = {
  'next-jest': {
    config: `require('next/jest')({ dir: './' })({ testEnvironment: 'node' })`,
    files: {
      'pages/index.js': `import Link from 'next/link'; import styles from './a.module.css';
        export default () => <Link className={styles.big} href="/b">b</Link>;`,
      'pages/a.module.css': '.big {}',
    },
    test: [
      'js',
      `import { renderToString } from 'react-dom/server'; import Page from './pages';
      test('renders', () => expect(renderToString(<Page />)).toBe('<a class="big" href="/b">b</a>'));`,
    ],
  },
  'jest-expo': {
    config: `{ preset: 'jest-expo' }`,
    files: {
      'babel.config.js': `module.exports = { presets: ['babel-preset-expo'] };`,
      'icon.png': '',
      'app.js': `import { Image, Text, View } from 'react-native';
        export default () => <View><Text>hello</Text><Image source={require('./icon.png')} /></View>;`,
    },
    test: [
      'js',
      `import { act } from 'react'; import { createRoot } from 'test-renderer'; import App from './app';
      test('renders', async () => {
        const root = createRoot({ textComponentTypes: ['Text'] });
        await act(async () => root.render(<App />));
        expect(JSON.stringify(root.container.toJSON())).toMatch(/hello.*icon\\.png/);
      });`,
    ],
  },
  'jest-preset-angular': {
    config: `{ preset: 'jest-preset-angular', setupFilesAfterEnv: ['<rootDir>/set-up.ts'] }`,
    files: {
      'tsconfig.spec.json': {
        compilerOptions: {
          experimentalDecorators: true,
          isolatedModules: true,
          allowJs: true,
          module: 'commonjs',
          target: 'es2022',
          rootDir: '.',
          outDir: 'out',
        },
      },
      'set-up.ts': `import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless'; setupZonelessTestEnv();`,
      'app.html': '<b>{{ service.name }}</b>',
      'app.ts': `import { Component, Injectable } from '@angular/core';
        @Injectable({ providedIn: 'root' }) export class Service { name = 'hello'; }
        @Component({ selector: 'app', templateUrl: './app.html' }) export class App { constructor(public service: Service) {} }`,
    },
    test: [
      'ts',
      `import { TestBed } from '@angular/core/testing'; import { App } from './app';
      test('renders', () => {
        const fixture = TestBed.createComponent(App);
        fixture.detectChanges();
        expect(fixture.nativeElement.innerHTML).toBe('<b>hello</b>');
      });`,
    ],
  },
};

describe.each(Object.entries(PRESETS))('%s', (name, { config, files, test: [extension, rendering] }) => {
  const app = chain(name as ChainName, {
    ...files,
    [`renders.test.${extension}`]: rendering,
    [`ui/index.${extension}`]: `export * from './button'; export * from './chart';`,
    [`ui/button.${extension}`]: `export const Button = () => 'real';`,
    [`ui/chart.${extension}`]: `export const Chart = () => 'chart';`,
    [`page.${extension}`]: `import { Button } from './ui'; export const page = () => Button();`,
    [`mocks.test.${extension}`]: `import { page } from './page'; jest.mock('./ui', () => ({ Button: () => 'mock' }));
      test('mocks', () => expect(page()).toBe('mock'));`,
    [`loads.test.${extension}`]: `import { page } from './page';
      test('loads', () => {
        expect(page()).toBe('real');
        expect(Object.keys(require.cache).some((file) => /ui.chart/.test(file))).toBe(!process.env.SKIPS);
      });`,
  });
  const configure = (text: string) =>
    app().write({
      'jest.config.js': `const { withOnDemand } = require('babel-plugin-on-demand/jest'); module.exports = ${text};`,
    });
  // Without a cache Jest knows no timings, and so uses its workers.
  const ARGS = ['--maxWorkers=2', '--no-cache', '--json'];
  const passed = (env = {}) => JSON.parse(app().exec('jest', ARGS, env)).numPassedTests;

  test('without withOnDemand, the whole barrel loads', () => {
    configure(config);
    expect(passed()).toBe(3);
  });

  test.each([{ defer: true }, { sideEffects: false }])('with %j, in workers', (options) => {
    configure(`withOnDemand(${config}, ${JSON.stringify({ auto: true, ...options })})`);
    expect(passed({ SKIPS: '1' })).toBe(3);
  });

  if (name !== 'next-jest') return;
  test.each([
    [`{ transform: { '\\\\.js$': ['babel-plugin-on-demand/jest', { auto: true }] } }`, 'Jest gave it no file'],
    [`withOnDemand({}, { auto: true })`, 'withOnDemand'],
  ])('inside next/jest, %s says that it is idle', (inner, message) => {
    configure(`require('next/jest')({ dir: './' })(${inner})`);
    const { status, stderr } = spawn(app().node, ['node_modules/.bin/jest', ...ARGS], app().directory);
    expect([status, stderr.match(/\[babel-plugin-on-demand\].*/g)]).toEqual([0, [expect.stringContaining(message)]]);
  });
});
