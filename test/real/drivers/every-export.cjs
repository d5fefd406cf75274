// Imports every export of a library through the plugin, runs the output, and compares each value with the entry's.
const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { dist, requireFrom, serve } = require('./io.cjs');

const babel = requireFrom('.')('@babel/core');
const esbuild = requireFrom('test/packages/hosts')('esbuild');
const quote = JSON.stringify;

function bundle(file) {
  esbuild.buildSync({
    entryPoints: [file],
    bundle: true,
    outfile: 'bundle.cjs',
    format: 'cjs',
    loader: { '.css': 'empty' },
    define: { 'process.env.NODE_ENV': '"production"' },
    logLevel: 'error',
  });
  return 'bundle.cjs';
}

const MODES = {
  commonjs: {
    extension: 'js',
    caller: { name: 'babel-jest' },
    plugins: [requireFrom('.').resolve('@babel/plugin-transform-modules-commonjs')],
  },
  'node-esm': { extension: 'mjs', caller: { name: '@babel/cli' }, plugins: [] },
  bundler: {
    extension: 'js',
    caller: { name: '@rollup/plugin-babel', supportsStaticESM: true },
    plugins: [],
    build: bundle,
  },
};

serve(({ libraryName, options, mode, samples }) => {
  const { extension, caller, plugins, build = (file) => file } = MODES[mode];
  function emit(name, code, own = []) {
    const filename = join(process.cwd(), `${name}.${extension}`);
    const result = babel.transformSync(code, {
      filename,
      caller,
      babelrc: false,
      configFile: false,
      compact: false,
      plugins: [...own, ...plugins],
    });
    writeFileSync(filename, result.code);
    return { filename, report: result.metadata.onDemand };
  }
  const execute = (code) =>
    JSON.parse(
      execFileSync(process.execPath, [build(emit('main', code).filename)], { encoding: 'utf8', maxBuffer: 2 ** 28 })
        .trimEnd()
        .split('\n')
        .at(-1),
    );
  const entry = `import * as entry from ${quote(libraryName)};`;

  // The split imports load first, so that the entry cannot put their modules in order for them.
  function compare(names) {
    const list = names.map((name, index) => `${quote(name)} as v${index}`).join(', ');
    const { report } = emit(
      'split',
      `import { ${list} } from ${quote(libraryName)}; export const values = [${names.map((_, index) => `v${index}`)}];`,
      [[dist('index'), { libraryName, ...options }]],
    );
    const wrong = execute(`import { values } from './split.${extension}'; ${entry}
      console.log(JSON.stringify(${quote(names)}.filter((name, index) => !Object.is(values[index], entry[name]))));`);
    return { wrong, report };
  }

  const names = execute(`${entry} console.log(JSON.stringify(Object.keys(entry)));`).filter(
    (name) => !['default', '__esModule', 'module.exports'].includes(name),
  );
  const { wrong, report } = compare(names);
  for (let index = 0; index < samples; index++)
    wrong.push(...compare([names[Math.floor(((index + 0.5) / samples) * names.length)]]).wrong);
  const [{ exports: targets, entryUses }] = report.libraries;
  return {
    names: names.length,
    split: targets.filter(({ module }) => module).length,
    wrong,
    stays: entryUses.map(({ message }) => message),
    warnings: report.warnings,
  };
});
