import Module from 'node:module';
import { withoutFlags, type Runner } from '../../../shared/measure/runner';

const SWITCHES = /^(?:-u|--update|-w|--watch|--run|--ui|--open)$/;
const WITH_VALUE = /^--(?:reporters?|outputFile(?:\.\w+)?|bail|coverage\.(?:reportsDirectory|reporter))$/;

export const VITEST_RUNNER: Runner = {
  host: 'vitest',
  title: 'Vitest',
  oldest: [2, 0],
  programs: [['vitest']],
  preload: require.resolve('./preload'),
  // `defer` needs Node's own hook.
  strongestOptions: 'registerHooks' in Module ? { auto: true, defer: true } : { auto: true, sideEffects: 'infer' },
  argumentsFor(given) {
    const args = withoutFlags(given, SWITCHES, WITH_VALUE).filter(
      (word, index) => index || !/^(?:run|watch|dev)$/.test(word),
    );
    return args[0] === 'related' ? [...args, '--run'] : ['run', ...args];
  },
  linesToPaste: (options, _isEsm, hasConfig) => [
    "import onDemand from 'babel-plugin-on-demand/vite';",
    hasConfig ? `plugins: [onDemand(${options})],` : `export default { plugins: [onDemand(${options})] };`,
  ],
};
