const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { dist, sampled, scratch, table, timed } = require('./measure');

const IMPORTS = [
  ['@mui/material', 'Button', '@mui/material/Button'],
  ['@mui/icons-material', 'Add', '@mui/icons-material/Add'],
  ['antd', 'Button', 'antd/lib/button'],
  ['@ant-design/icons', 'HomeOutlined', '@ant-design/icons/HomeOutlined'],
];

exports.sample = async ({ isDeep, hasPlugin }) => {
  const tests = IMPORTS.map(([library, name, path], index) => [
    `${index}.test.js`,
    `import ${isDeep ? `${name} from '${path}'` : `{ ${name} } from '${library}'`};\ntest('loads', () => expect(${name}).toBeDefined());`,
  ]);
  const own = hasPlugin
    ? [[dist('index'), { auto: true, libraries: IMPORTS.map(([libraryName]) => ({ libraryName })) }]]
    : [];
  const directory = scratch({
    ...Object.fromEntries(tests),
    '.babelrc': JSON.stringify({ plugins: [...own, require.resolve('@babel/plugin-transform-modules-commonjs')] }),
    // The CommonJS build of @ant-design/icons requires an ES module, which Jest cannot load with any of the setups.
    'jest.config.json': JSON.stringify({
      moduleNameMapper: { '^@ant-design/colors/es/(.*)$': '@ant-design/colors/lib/$1' },
    }),
    'peak.js':
      "process.on('exit', () => require('fs').writeFileSync('peak.txt', String(process.resourceUsage().maxRSS / 1024)));",
  });
  const args = [
    '-r',
    './peak.js',
    require.resolve('jest/bin/jest'),
    '--runInBand',
    '--cacheDirectory',
    join(directory, 'cache'),
  ];
  const time = await timed(() => execFileSync(process.execPath, args, { cwd: directory, stdio: 'pipe' }));
  return { time, memory: Number(readFileSync(join(directory, 'peak.txt'), 'utf8')) };
};

exports.report = () => {
  const labels = ['Hand-written deep imports', 'on-demand with `auto`', 'No plugin'];
  const results = sampled(__filename, [{ isDeep: true }, { hasPlugin: true }, {}], 5);
  table('Four Jest files, cold cache', [
    ['Imports', 'Time (ms)', 'Ratio', 'Peak memory (MB)'],
    ...results.map(({ time, memory }, index) => [labels[index], time, time / results[0].time, memory]),
  ]);
};
