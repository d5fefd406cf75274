import { join } from 'node:path';
import { dist, installed, link, project, ROOT, spawn, type Files } from './project';

export const SHELF = installed(
  'shelf',
  { main: 'lib/index.js' },
  {
    'lib/index.js': "export { default as Lamp } from './lamp.js'; export { default as Vase } from './vase.js';",
    'lib/lamp.js': 'export default {};',
    'lib/vase.js': 'export default {};',
  },
);

/** A project in which this package and the library `shelf` are installed. */
export function app(files: Files, parent?: string) {
  const directory = project({ 'package.json': {}, ...SHELF, ...files }, parent);
  link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
  return directory;
}

export const command = (directory: string, ...args: string[]) =>
  spawn(process.execPath, [dist('cli'), ...args], directory);

export function json(directory: string, ...args: string[]) {
  const { stdout, stderr } = command(directory, ...args, '--json');
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}
