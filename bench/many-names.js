const {
  count,
  dist,
  IS_SMALL,
  median,
  medianOf,
  peakMegabytes,
  roundCount,
  sampled,
  table,
  timed,
} = require('./measure');

const ROUNDS = roundCount(3);
const PASSES = 3;
const NAMES = IS_SMALL ? 100 : 1000;

exports.sample = async ({ plugin, nameCount }) => {
  const babel = require('@babel/core');
  const compile = async (size) => {
    const names = Array.from({ length: size }, (_, index) => `Icon${index}`);
    const code = `import { ${names.join(', ')} } from 'icons';\n${names.map((name) => `use(${name});`).join('\n')}`;
    let output;
    const time = await timed(() => {
      output = babel.transformSync(code, {
        babelrc: false,
        configFile: false,
        compact: false,
        plugins: [[plugin, { libraryName: 'icons', style: true }]],
      }).code;
    });
    if (!output.includes(`icons/lib/icon${size - 1}/style`)) throw new Error(`${plugin} did not split the import.`);
    return time;
  };
  for (let run = 0; run < 30; run++) await compile(100);
  const times = [];
  for (let run = 0; run < PASSES; run++) times.push(await compile(nameCount));
  return { time: median(times), memory: peakMegabytes() };
};

exports.report = () => {
  const jobs = [
    ['babel-plugin-import', NAMES],
    [dist('index'), NAMES],
    [dist('index'), NAMES * 10],
  ].map(([plugin, nameCount]) => ({ plugin, nameCount }));
  const results = sampled(__filename, jobs, ROUNDS);
  table(
    'One file with many names',
    [
      ['Plugin', 'Names', 'Whole pass (ms)', 'Peak memory (MB)'],
      ...results.map(({ time, memory }, index) => [
        index ? 'on-demand' : 'babel-plugin-import',
        count(jobs[index].nameCount),
        time,
        memory,
      ]),
    ],
    `\`many-names\` times the whole pass over one file that imports and uses each name, with styles. A process gives the median of ${PASSES} warm passes, and each figure is ${medianOf(ROUNDS)}.`,
  );
};
