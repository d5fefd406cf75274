import onDemand from '../../src';
import { antdDemos } from '../support/antd-demos';
import { babel, sourcesIn } from '../support/compile';
import { sampleOf } from '../support/full-run';
import { prepared } from '../support/project';

prepared('test/packages/peers');
const demos = ['5.29.3', '6.6.7'].flatMap(antdDemos);
const PLUGINS = [onDemand, 'babel-plugin-import'].map((plugin) => [[plugin, { libraryName: 'antd', style: 'css' }]]);

test.each([
  ['the same text with the React and TypeScript presets', [], (code: string) => code],
  [
    'the same imports in the same order down to ES5',
    [['@babel/preset-env', { targets: 'ie 11', modules: false }]],
    (code: string) => sourcesIn(code).join(),
  ],
])('on the demos of antd, babel-plugin-import gives %s', (_, more, essence) => {
  const presets = [...more, '@babel/preset-react', '@babel/preset-typescript'];
  const differing = sampleOf(demos, 8).filter(
    ({ name, code }) =>
      new Set(PLUGINS.map((plugins) => essence(babel(code, { filename: name, plugins, presets }).code))).size > 1,
  );
  expect([demos.length, differing.map(({ name }) => name)]).toEqual([1585, []]);
});
