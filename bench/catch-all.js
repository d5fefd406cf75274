const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { dist, IS_SMALL, median, roundCount, sampled, sampleOnce, scratch, table } = require('./measure');
const { PACKAGES, prepare } = require('./real-suite/project');

const ROUNDS = roundCount(5);
const PASSES = 3;

/** Gives a function that compiles a file without the plugin, and one that does so with it. */
function compilers() {
  const babel = require('@babel/core');
  const presets = [
    ['@babel/preset-env', { targets: { node: 'current' } }],
    ['@babel/preset-react', { runtime: 'automatic' }],
    '@babel/preset-typescript',
  ];
  const caller = {
    name: 'babel-loader',
    supportsStaticESM: true,
    supportsDynamicImport: true,
    supportsExportNamespaceFrom: true,
  };
  return [[], [[dist('index'), { auto: true }]]].map(
    (plugins) => (filename, code) =>
      babel.transformSync(code, { filename, babelrc: false, configFile: false, caller, presets, plugins }).code,
  );
}

function unchanged(paths) {
  const [alone, ours] = compilers();
  const kept = paths.filter((path) => {
    const code = readFileSync(path, 'utf8');
    return alone(path, code) === ours(path, code);
  });
  if (kept.length === paths.length) throw new Error('The plugin changed no file, so it cannot have been at work.');
  return kept;
}

function timePasses(paths) {
  const compile = compilers();
  const files = paths.map((path) => [path, readFileSync(path, 'utf8')]);
  // Babel loads its presets and much of itself on first use, which neither side should pay for.
  for (const file of files.slice(0, 10)) compile[0](...file);
  const passes = Array.from({ length: PASSES }, (_, pass) => {
    const times = [0, 0];
    files.forEach((file, index) => {
      // The second to compile a file finds the CPU's caches warm, so the order alternates.
      for (const side of (index + pass) % 2 ? [0, 1] : [1, 0]) {
        const start = performance.now();
        compile[side](...file);
        times[side] += performance.now() - start;
      }
    });
    return { alone: times[0], added: times[1] - times[0] };
  });
  const later = (key) => median(passes.slice(1).map((pass) => pass[key]));
  return {
    firstAlone: passes[0].alone,
    firstAdded: passes[0].added,
    laterAlone: later('alone'),
    laterAdded: later('added'),
  };
}

exports.sample = ({ directory, paths, isChoosing }) => {
  process.chdir(directory);
  return isChoosing ? unchanged(paths) : timePasses(paths);
};

exports.report = () => {
  const directory = prepare(scratch({}, PACKAGES));
  const all = ['packages/ra-core/src', 'packages/ra-ui-materialui/src']
    .flatMap((folder) => readdirSync(join(directory, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /(?<!\.spec|\.stories|\.d|index)\.tsx?$/.test(path))
    .sort()
    .filter((_, index) => !IS_SMALL || index % 10 === 0);
  const paths = sampleOnce(__filename, { directory, paths: all, isChoosing: true });
  const [result] = sampled(__filename, [{ directory, paths }], ROUNDS);
  const row = (label, alone, added) => [label, alone, added, `${((100 * added) / alone).toFixed(1)}%`];
  table(
    'The catch-all on files with nothing to split',
    [
      ['Pass', 'Babel alone (ms)', 'on-demand adds (ms)', 'Share'],
      row('First, with loading the plugin and its first reads', result.firstAlone, result.firstAdded),
      row('Later', result.laterAlone, result.laterAdded),
    ],
    `\`catch-all\` compiles the ${paths.length} of ${all.length} source files of ra-core and ra-ui-materialui (no specs, stories or barrels) whose output \`{ auto: true }\` does not change, with the env, React and TypeScript presets. Each file is compiled with and without the plugin in alternating order, and each figure is the median of ${ROUNDS} fresh processes.`,
  );
};
