import { join } from 'node:path';
import { link, prepared, project, ROOT, spawn, write, type Files } from './project';

export const jestBin = (version: number) =>
  join(prepared(`test/packages/jest${version}`), 'node_modules/jest/bin/jest.js');

export type Setup = 'the Babel plugin' | 'babel-jest' | 'ts-jest' | '@swc/jest';

interface Choices {
  version?: number;
  /** Unset for a run without the plugin. */
  options?: object;
  config?: object;
  isEsm?: boolean;
  checksTypes?: boolean;
  /** The options go to withOnDemand, rather than into an entry of `transform`. */
  wrapsConfig?: boolean;
}

/** The configuration files for one way of compiling. */
export function configFor(setup: Setup, choices: Choices): Files {
  const { version = 30, options, config, isEsm, checksTypes, wrapsConfig } = choices;
  if (wrapsConfig && options) {
    const { 'jest.config.json': plain, ...rest } = configFor(setup, { ...choices, options: undefined });
    const call = `withOnDemand(${JSON.stringify(plain)}, ${JSON.stringify(options)})`;
    return { ...rest, 'jest.config.cjs': `module.exports = require('babel-plugin-on-demand/jest').${call};` };
  }
  const tsconfig = {
    allowJs: true,
    esModuleInterop: true,
    target: 'es2020',
    module: isEsm ? 'es2020' : 'commonjs',
    moduleResolution: 'node',
    types: [],
    strict: true,
    skipLibCheck: true,
    outDir: 'out',
  };
  const isolation =
    version < 29
      ? { isolatedModules: !checksTypes, tsconfig }
      : { tsconfig: { ...tsconfig, isolatedModules: !checksTypes } };
  const tsJest = { ...isolation, useESM: isEsm };
  const transformer = {
    'the Babel plugin': 'babel-jest',
    'babel-jest': 'babel-jest',
    // Before 29, ts-jest takes its options from `globals`.
    'ts-jest': version < 29 ? 'ts-jest' : ['ts-jest', tsJest],
    '@swc/jest': [join(prepared('test/packages/jest30'), 'node_modules/@swc/jest'), {}],
  }[setup];
  const isWrapped = options && setup !== 'the Babel plugin';
  return {
    'babel.config.json': {
      presets: ['@babel/preset-typescript'],
      plugins: [
        ...(options && !isWrapped ? [['on-demand', options]] : []),
        ...(isEsm ? [] : ['@babel/plugin-transform-dynamic-import', '@babel/plugin-transform-modules-commonjs']),
      ],
    },
    'jest.config.json': {
      cacheDirectory: '<rootDir>/node_modules/.cache/jest',
      transform: {
        '\\.c?[jt]s$': isWrapped ? ['babel-plugin-on-demand/jest', { transformer, ...options }] : transformer,
      },
      globals: version < 29 ? { 'ts-jest': tsJest } : {},
      ...config,
    },
  };
}

export class JestProject {
  readonly directory: string;

  constructor(
    setup: Setup,
    files: Files,
    private readonly choices: Choices,
  ) {
    const parent = prepared(`test/packages/jest${choices.version ?? 30}`);
    this.directory = project({ ...configFor(setup, choices), ...files }, parent);
    link(ROOT, join(this.directory, 'node_modules/babel-plugin-on-demand'));
  }

  write(files: Files) {
    write(this.directory, files);
  }

  get command() {
    const { version = 30, isEsm } = this.choices;
    return [...(isEsm ? ['--experimental-vm-modules'] : []), jestBin(version), '--no-watchman', '--json'];
  }

  get env() {
    return { SPLIT: this.choices.options ? '1' : '', NO_COLOR: '1', CI: 'false' };
  }

  /** Runs in band, unless the arguments ask for workers. */
  run(...args: string[]) {
    const inBand = args.some((argument) => argument.startsWith('--maxWorkers')) ? [] : ['--runInBand'];
    const { stdout, stderr } = spawn(process.execPath, [...this.command, ...inBand, ...args], this.directory, {
      env: this.env,
    });
    const json = stdout.split('\n').find((line) => line.startsWith('{"'));
    return { ...(json ? summarise(json) : { passed: 0, failures: [stderr], coverage: undefined }), stderr };
  }
}

export function summarise(json: string) {
  const { numPassedTests, testResults, coverageMap } = JSON.parse(json);
  const failures: string[] = testResults
    .filter(({ status }) => status === 'failed')
    .map(({ name, message }) => `${name}\n${message}`);
  return { passed: numPassedTests as number, failures, coverage: coverageMap };
}
