import { join } from 'node:path';
import { captureWarnings, sourcesIn, split } from '../support/compile';
import { IS_FULL_RUN } from '../support/full-run';
import { compileUse } from '../support/library';
import { drive, node, prepared, project, write } from '../support/project';

const LIBRARIES = prepared('test/packages/libraries');
const NAMES = [
  'antd',
  '@ant-design/icons',
  '@mui/material',
  '@mui/icons-material',
  'lodash-es',
  'date-fns',
  'ramda',
  'rxjs',
  'lucide-react',
  'element-plus',
  'vant',
];

/** Where nothing can be split: the entry is one bundle, or no public path leads to the build that it loads. */
const WHOLE = {
  commonjs: ['lucide-react', 'vant'],
  bundler: [],
  'node-esm': ['lucide-react', 'vant', '@ant-design/icons'],
};

/** How many of a library's exports are also imported alone, each in a process of its own. */
const ALONE = IS_FULL_RUN ? 5 : 1;

describe.each(Object.keys(WHOLE))("auto gives every export the entry's value: %s", (mode) => {
  // Node cannot import element-plus itself: one of its dependencies lacks a named export.
  const importable = NAMES.filter((name) => mode !== 'node-esm' || name !== 'element-plus');
  // Its 10,750 icons take 20 seconds in each mode.
  const isTooSlow = (name: string) => !IS_FULL_RUN && mode !== 'commonjs' && name === '@mui/icons-material';

  test.each(importable.filter((name) => !isTooSlow(name)))('%s', (libraryName) => {
    const isWhole = WHOLE[mode].includes(libraryName);
    const {
      names,
      split: bypassing,
      wrong,
      warnings,
    } = drive(
      'every-export.cjs',
      { libraryName, options: { auto: true }, mode, samples: isWhole || mode === 'node-esm' ? 0 : ALONE },
      project({ 'package.json': {} }, LIBRARIES),
    );
    if (process.env.VERBOSE) process.stdout.write(`${mode} ${libraryName}: ${bypassing} of ${names}\n`);
    expect([wrong, warnings]).toEqual([[], []]);
    expect(names).toBeGreaterThan(50);
    expect(bypassing / names).toBeGreaterThanOrEqual(isWhole ? 0 : 0.97);
  });
});

describe('verify', () => {
  const warnings = captureWarnings();
  const imports = (names: string, options: Record<string, unknown>) => compileUse(LIBRARIES, names, options).imports;

  test('vant 4', () => {
    expect(imports('showNotify, version', { libraryName: 'vant', libraryDirectory: 'es', style: true })).toEqual([
      'import "vant/es/notify/style";',
      'import { showNotify as _showNotify } from "vant/es/notify/function-call.mjs";',
      "import { version } from 'vant';",
    ]);
  });

  test('antd 5', () => {
    expect(imports('theme, AutoComplete, ButtonProps', { libraryName: 'antd5', style: true })).toEqual([
      'import _AutoComplete from "antd5/lib/auto-complete";',
      'import _theme from "antd5/lib/theme";',
      "import { ButtonProps } from 'antd5';",
    ]);
    expect(warnings).toEqual([]);
    expect(imports('Button, Table', { libraryName: 'antd5', style: 'css' })).toEqual([
      'import _Table from "antd5/lib/table";',
      'import _Button from "antd5/lib/button";',
    ]);
    expect(warnings).toEqual([expect.stringContaining('ships no styles')]);
  });

  test('@mui/material', () => {
    expect(
      imports('Chip, useTheme, alpha', {
        libraryName: '@mui/material',
        libraryDirectory: '',
        camel2DashComponentName: false,
      }),
    ).toEqual([
      'import { useTheme as _useTheme, alpha as _alpha } from "@mui/material/styles";',
      'import _Chip from "@mui/material/Chip";',
    ]);
  });
});

test.each([
  ['import { debounce } from "lodash"; console.log(debounce.name);', ['lodash/debounce.js'], 'debounce'],
  ['import _ from "lodash"; console.log(_.chain([2, 1]).sortBy().head().value());', ['lodash'], '1'],
  ['import _ from "lodash"; _.mixin({ twice: (n) => n * 2 }); console.log(_.twice(2));', ['lodash'], '4'],
])('lodash works in Node: %s', (source, sources, printed) => {
  const directory = project({}, LIBRARIES);
  const { code } = split(
    source,
    { libraryName: 'lodash', libraryDirectory: '', camel2DashComponentName: false },
    { filename: join(directory, 'app.mjs') },
  );
  expect([sourcesIn(code), node(['app.mjs'], write(directory, { 'app.mjs': code })).trim()]).toEqual([
    sources,
    printed,
  ]);
});
