import type { Runner } from '../../shared/measure/runner';

export const JEST_RUNNER: Runner = {
  host: 'jest',
  title: 'Jest',
  oldest: [27, 0],
  programs: [['jest'], ['react-scripts', 'test'], ['@craco/craco', 'test'], ['react-app-rewired', 'test']],
  preload: require.resolve('./preload'),
  strongestOptions: { auto: true, defer: true },
  // In watch mode, Jest would choose only the tests of changed files. configs.ts sees to all other settings.
  argumentsFor: (given) => [
    ...given.filter((argument) => !/^--watch(?:-?all)?(?:=|$)/i.test(argument)),
    '--watchAll=false',
  ],
  linesToPaste: (options, isEsm, hasConfig) =>
    isEsm
      ? [
          "import { withOnDemand } from 'babel-plugin-on-demand/jest';",
          `export default withOnDemand(${hasConfig ? 'config' : '{}'}, ${options});`,
        ]
      : [
          "const { withOnDemand } = require('babel-plugin-on-demand/jest');",
          `module.exports = withOnDemand(${hasConfig ? 'config' : '{}'}, ${options});`,
        ],
};
