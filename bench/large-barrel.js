const { join } = require('node:path');
const { dist, peakMegabytes, sampled, scratch, table, timed } = require('./measure');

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
  const cases = Object.keys(FORMATS).flatMap((format) => [10_000, 100_000].map((count) => [format, count]));
  const jobs = cases.map(([format, count]) => ({
    directory: scratch({
      'node_modules/icons/package.json': '{}',
      'node_modules/icons/index.js': Array.from({ length: count }, (_, index) => FORMATS[format](`Icon${index}`)).join(
        '',
      ),
      'node_modules/icons/Icon7.js':
        format === 'ESM' ? 'export default 7;' : 'exports.__esModule = true; exports.default = 7;',
    }),
  }));
  table('The first name from a large barrel, with loading the plugin', [
    ['Barrel', 'Exports', 'Time (ms)', 'Peak memory (MB)'],
    ...sampled(__filename, jobs, 3).map(({ time, memory }, index) => [
      cases[index][0],
      String(cases[index][1]),
      time,
      memory,
    ]),
  ]);
};
