const { join } = require('node:path');
const {
  count,
  dist,
  IS_SMALL,
  medianOf,
  peakMegabytes,
  roundCount,
  sampled,
  scratch,
  table,
  timed,
} = require('./measure');

const ROUNDS = roundCount(3);
const SIZES = IS_SMALL ? [1000, 10_000] : [10_000, 100_000];
const FORMATS = {
  CommonJS: (name) =>
    `Object.defineProperty(exports, "${name}", {\n  enumerable: true,\n  get: function () {\n    return _${name}.default;\n  }\n});\nvar _${name} = _interopRequireDefault(require("./${name}"));\n`,
  ESM: (name) => `export { default as ${name} } from './${name}.js';\n`,
};

exports.sample = async ({ directory }) => {
  const babel = require('@babel/core');
  const options = { filename: join(directory, 'app.js'), babelrc: false, configFile: false };
  const code = "import { Icon7 } from 'icons'; use(Icon7);";
  babel.transformSync(code, options);
  let output;
  const time = await timed(
    () =>
      (output = babel.transformSync(code, {
        ...options,
        plugins: [[dist('index'), { libraryName: 'icons', auto: true }]],
      }).code),
  );
  if (!output.includes('icons/Icon7')) throw new Error(`The import was not split: ${output}`);
  return { time, memory: peakMegabytes() };
};

exports.report = () => {
  const cases = Object.keys(FORMATS).flatMap((format) => SIZES.map((size) => [format, size]));
  const jobs = cases.map(([format, size]) => ({
    directory: scratch({
      'node_modules/icons/package.json': '{}',
      'node_modules/icons/index.js': Array.from({ length: size }, (_, index) => FORMATS[format](`Icon${index}`)).join(
        '',
      ),
      'node_modules/icons/Icon7.js':
        format === 'ESM' ? 'export default 7;' : 'exports.__esModule = true; exports.default = 7;',
    }),
  }));
  table(
    'A large barrel',
    [
      ['Barrel', 'Exports', 'Time (ms)', 'Peak memory (MB)'],
      ...sampled(__filename, jobs, ROUNDS).map(({ time, memory }, index) => [
        cases[index][0],
        count(cases[index][1]),
        time,
        memory,
      ]),
    ],
    `\`large-barrel\` times the first name from a generated barrel in a fresh process, with loading the plugin. Each figure is ${medianOf(ROUNDS)}.`,
  );
};
