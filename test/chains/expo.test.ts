import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installed } from '../support/project';
import { chain, configured } from './support/chain';

const DEVICE = installed(
  'device',
  { sideEffects: false, 'react-native': 'native/index.js', module: 'web/index.js', main: 'missing.js' },
  Object.fromEntries(
    ['native', 'web'].flatMap((build) => [
      [`${build}/index.js`, "export { screen } from './screen'; export { unused } from './unused';"],
      [`${build}/screen.js`, `export const screen = '${build} screen';`],
      [`${build}/unused.js`, "export const unused = 'never used';"],
    ]),
  ),
);

const barrel = (module: string) => ({
  'src/ui/index.js': `export { Button } from './${module}'; export { Card } from './card';`,
});

const app = chain('expo-54', {
  'app.json': { expo: { name: 'app', slug: 'app', platforms: ['ios', 'web'] } },
  'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'index.js': `import { addDays } from 'date-fns'; import { chunk } from 'lodash'; import { screen } from 'device';
    import { Button } from '@/ui';
    globalThis.log([addDays(new Date(2020, 0, 1), 2).getDate(), chunk([1, 2, 3], 2).length, screen, Button].join());`,
  'src/ui/button.js': "export const Button = 'button';",
  'src/ui/button.native.js': "export const Button = 'native button';",
  'src/ui/round.js': "export const Button = 'round';",
  'src/ui/card.js': "export const Card = 'never used';",
  'run.cjs': `const sandbox = { log: console.log, console, process: { env: {} } };
    require('vm').runInNewContext(require('fs').readFileSync(process.argv[2], 'utf8'), sandbox);`,
});

beforeAll(() => {
  app().write({
    ...DEVICE,
    'package.json': { ...app().readJson('package.json'), main: 'index.js' },
    // Without the parts that start React Native and Expo, Node can run the bundle.
    'metro.config.js': `${configured('Expo')['metro.config.js']}
      module.exports.serializer.getModulesRunBeforeMainModule = () => [];
      module.exports.serializer.getPolyfills = () => [];
      module.exports.cacheStores = [new (require('metro-cache').FileStore)({ root: __dirname + '/.cache' })];`,
  });
});

function exported(platform: string) {
  const flags = ['--platform', platform, '--no-bytecode', '--no-minify', '--max-workers', '2'];
  app().exec('expo', ['export', ...flags], {
    EXPO_OFFLINE: '1',
    EXPO_NO_WEB_SETUP: '1',
    EXPO_NO_TELEMETRY: '1',
    CI: '1',
  });
  const folder = `dist/_expo/static/js/${platform}`;
  const file = join(folder, readdirSync(join(app().directory, folder))[0]);
  expect(app().read(file)).not.toMatch(/never used|function debounce|function formatDistance\(/);
  return app().run(['run.cjs', file]);
}

test('each platform gets its own files and no barrel, and a warm build sees an edit', () => {
  app().write(barrel('button'));
  expect(exported('ios')).toBe('3,2,native screen,native button\n');
  expect(exported('web')).toBe('3,2,web screen,button\n');
  app().write(barrel('round'));
  expect(exported('ios')).toBe('3,2,native screen,round\n');
});
