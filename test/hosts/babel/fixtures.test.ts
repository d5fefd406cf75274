import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import onDemand from '../../../src';
import component from '../../../src/component';
import { babel, syntaxOf } from '../../support/compile';
import { ROOT } from '../../support/project';

// Each fixtures/AREA/CASE holds an input, Babel's options, and the output or error.txt. UPDATE=1 rewrites the last.
const FIXTURES = join(ROOT, 'fixtures');
const PLUGINS = { 'on-demand': onDemand, 'on-demand/component': component };
const cases = readdirSync(FIXTURES).flatMap((area) =>
  readdirSync(join(FIXTURES, area)).map((name) => `${area}/${name}`),
);

test.each(cases)('%s', (name) => {
  const cwd = join(FIXTURES, name);
  const input = readdirSync(cwd).find((file) => file.startsWith('input.'));
  const read = (file: string) => readFileSync(join(cwd, file), 'utf8').replaceAll('\r\n', '\n');
  const plugins = JSON.parse(read('options.json')).plugins.map((entry) =>
    [entry].flat().map((part, index) => (index ? part : PLUGINS[part])),
  );
  let result: [file: string, text: string];
  try {
    result = [
      input.replace('input', 'output'),
      babel(read(input), { cwd, filename: input, plugins, parserOpts: { plugins: syntaxOf(input) as never } }).code,
    ];
  } catch (error) {
    result = ['error.txt', error.message.replace(/^.*?(?=\[babel-plugin)/, '').replace(/ \(While processing.*/, '')];
  }
  const [file, text] = result;
  if (process.env.UPDATE) writeFileSync(join(cwd, file), `${text}\n`);
  expect(`${text}\n`).toBe(read(file));
});
