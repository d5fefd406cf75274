import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { drive, prepared, run } from '../support/project';

function build(example: string) {
  const directory = prepared(`examples/${example}`);
  run('npm', ['run', 'build'], directory);
  const [css, js] = ['main.css', 'main.js'].map((name) => readFileSync(join(directory, 'dist', name), 'utf8'));
  return { directory, has: (text: string) => css.includes(text) || js.includes(text) };
}

test('antd, lodash and an in-house library work in Chromium, with their themes', () => {
  const { directory, has } = build('antd-webpack');
  expect(drive('examples.cjs', 'antd', directory)).toEqual({
    text: 'Change Theme',
    button: 'rgb(212, 56, 13)',
    badge: 'rgb(8, 151, 156)',
    badgeAfterClick: 'rgb(83, 29, 171)',
    errors: [],
  });
  expect(['.acme-picker', '.acme-table', '.ant-btn', 'house-banner', 'function zipObjectDeep'].filter(has)).toEqual([
    '.acme-picker',
  ]);
});

test('element-ui works in Chromium, without Table', () => {
  const { directory, has } = build('element-ui-webpack');
  expect(drive('examples.cjs', 'element', directory)).toEqual({
    button: 'rgb(64, 158, 255)',
    message: 'Loaded on demand.',
    boxWidth: '420px',
    errors: [],
  });
  expect(['ElButton', 'ElTable', '.el-table'].filter(has)).toEqual(['ElButton']);
});
