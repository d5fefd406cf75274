const { count, dist, IS_SMALL, medianOf, roundCount, sampled, scratch, table, timed } = require('./measure');

const ROUNDS = roundCount(5);
const SIZES = IS_SMALL ? [50, 500] : [500, 5000];

exports.sample = async ({ directory, size }) => {
  process.chdir(directory);
  const babel = require('@babel/core');
  const code = "import { m1 } from './ui'; use(m1);";
  const compile = (plugins) =>
    babel.transformSync(code, { filename: 'app.js', babelrc: false, configFile: false, plugins }).code;
  compile([]);
  let output;
  const time = await timed(() => (output = compile([[dist('index'), { auto: true }]])));
  if (output.match(/ui\/m\d+/g)?.length !== size / 10 + 1) throw new Error(`The wrong modules were kept: ${output}`);
  return { time };
};

function projectOf(size) {
  const names = Array.from({ length: size }, (_, index) => `m${index}`);
  const sideEffects = names.filter((_, index) => index % 10 === 0).map((name) => `./ui/${name}.js`);
  return scratch({
    'package.json': JSON.stringify({ sideEffects }),
    'ui/index.js': names.map((name) => `export * from './${name}';\n`).join(''),
    ...Object.fromEntries(names.map((name) => [`ui/${name}.js`, `export const ${name} = 1;\n`])),
  });
}

exports.report = () => {
  const jobs = SIZES.map((size) => ({ size, directory: projectOf(size) }));
  table(
    'Many files with side effects',
    [
      ['Modules', 'Listed in `sideEffects`', 'Time (ms)'],
      ...sampled(__filename, jobs, ROUNDS).map(({ time }, index) => [
        count(SIZES[index]),
        count(SIZES[index] / 10),
        time,
      ]),
    ],
    `\`listed-files\` times the first name from a project's own barrel in a fresh process, with loading the plugin. Every tenth module is listed by its path, and is kept. Each time is ${medianOf(ROUNDS)}.`,
  );
};
