import { join } from 'node:path';
import onDemand from '../../src';
import { babel, sourcesIn } from './compile';
import { installed, node, project, write, type Files } from './project';

export const HOSTS = {
  bundler: { caller: { name: 'babel-loader', supportsStaticESM: true, target: 'web' } },
  serverBundler: { caller: { name: 'babel-loader', supportsStaticESM: true, target: 'node' } },
  jest: { caller: { name: 'babel-jest' }, presets: [{ plugins: ['@babel/plugin-transform-modules-commonjs'] }] },
  nodeEsm: { file: 'app.mjs' },
  metro: { caller: { name: 'metro', platform: 'ios' } },
  unknown: {},
};

/** A project in which the library `shelf` is installed. */
export const withShelf = (manifest: object, files: Files, others: Files = {}) =>
  project({ ...installed('shelf', manifest, files), ...others });

interface Setting {
  file?: string;
  plugin?: object;
  [babelOption: string]: unknown;
}

/** Compiles a file that exports the given names of the library. */
export function compileUse(
  directory: string,
  names: string,
  options: Record<string, unknown>,
  { file = 'app.js', plugin = onDemand, ...host }: Setting = HOSTS.bundler,
) {
  const libraryName = options.libraryName ?? 'shelf';
  const result = babel(`import { ${names} } from '${libraryName}'; export const values = { ${names} };`, {
    filename: join(directory, file),
    plugins: [[plugin, { libraryName, ...options }]],
    ...host,
  });
  const [report] = (result.metadata as never as { onDemand }).onDemand.libraries;
  return {
    code: result.code,
    imports: result.code.split('\n').filter((line) => line.startsWith('import ')),
    sources: sourcesIn(result.code),
    reasons: report.entryUses.map(({ code }) => code),
    dependencies: [...(result as never as { externalDependencies }).externalDependencies],
  };
}

/** Runs the output in Node, and gives the names whose values are not the entry's. */
export function namesThatDiffer(directory: string, code: string, format: 'cjs' | 'mjs') {
  const head =
    format === 'cjs'
      ? "const { values } = require('./out.cjs'), entry = require('shelf');"
      : "import { values } from './out.mjs'; import * as entry from 'shelf';";
  write(directory, {
    [`out.${format}`]: code,
    [`main.${format}`]: `${head} console.log(JSON.stringify(Object.keys(values).filter((name) => values[name] === undefined || values[name] !== entry[name])));`,
  });
  return JSON.parse(node([`main.${format}`], directory));
}
