const { dist, median, peakMegabytes, sampled, table, timed } = require('./measure');

exports.sample = async ({ plugin, count, runs }) => {
  const babel = require('@babel/core');
  const compile = (size) => {
    const names = Array.from({ length: size }, (_, index) => `Icon${index}`);
    const code = `import { ${names.join(', ')} } from 'icons';\n${names.map((name) => `use(${name});`).join('\n')}`;
    return timed(() =>
      babel.transformSync(code, {
        babelrc: false,
        configFile: false,
        compact: false,
        plugins: [[plugin, { libraryName: 'icons', style: true }]],
      }),
    );
  };
  for (let run = 0; run < 30; run++) await compile(100);
  const times = [];
  for (let run = 0; run < runs; run++) times.push(await compile(count));
  return { time: median(times), memory: peakMegabytes() };
};

exports.report = () => {
  const jobs = [
    ['babel-plugin-import', 1000],
    [dist('index'), 1000],
    [dist('index'), 10_000],
  ].map(([plugin, count]) => ({ plugin, count, runs: 5 }));
  const results = sampled(__filename, jobs, 3);
  table('One file with many names', [
    ['Plugin', 'Names', 'Whole pass (ms)', 'Peak memory (MB)'],
    ...results.map(({ time, memory }, index) => [
      index ? 'on-demand' : 'babel-plugin-import',
      String(jobs[index].count),
      time,
      memory,
    ]),
  ]);
};
