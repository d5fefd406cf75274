import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from './support/project';

const rows = [...readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(/^\| (\w+)\/ \|.*\| (.*) \|$/gm)];
const allowed = new Map(rows.map(([, folder, imports]) => [folder, [folder, ...imports.split(', ')]]));
const files = (readdirSync(join(ROOT, 'src'), { recursive: true }) as string[])
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /\/.*\.ts$/.test(file));

test('each folder imports only what docs/architecture.md allows', () => {
  const faults = files.flatMap((file) => {
    const sources = readFileSync(join(ROOT, 'src', file), 'utf8').match(/(?<= from ')\.[^']+/g) ?? [];
    const folderOf = (source: string) => posix.join(posix.dirname(file), source).split('/')[0];
    return sources
      .filter((source) => !allowed.get(file.split('/')[0])?.includes(folderOf(source)))
      .map((source) => `${file} imports ${source}`);
  });
  expect([allowed.size, faults]).toEqual([7, []]);
});
