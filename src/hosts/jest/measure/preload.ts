// `on-demand measure` starts Jest with `--require` of this file.
import Module from 'node:module';
import { emitUsage, readPlan } from '../../shared/measure/run';
import { configsForRun, type JestConfigs } from './configs';

interface JestConfigPackage {
  readConfigs(...args: unknown[]): Promise<JestConfigs>;
}

/**
 * Every form of configuration ends in jest-config's `readConfigs`: a file, package.json, `--config` with JSON,
 * presets, projects, and what a script such as react-scripts builds.
 */
function interceptConfigs(): void {
  const loader = Module as unknown as { _load(request: string, parent: NodeModule, ...rest: unknown[]): unknown };
  const load = loader._load;
  let hasRead = false;
  loader._load = function (request, parent, ...rest): unknown {
    const loaded = load.call(this, request, parent, ...rest);
    if (hasRead || request !== 'jest-config' || !/core[\\/]build[\\/]/.test(parent.filename)) return loaded;
    const readConfigs = async (...args: unknown[]): Promise<JestConfigs> => {
      hasRead = true;
      // With ON_DEMAND=off, withOnDemand would hide the options that the project has.
      const { ON_DEMAND } = process.env;
      delete process.env.ON_DEMAND;
      const configs = await (loaded as JestConfigPackage).readConfigs(...args);
      if (ON_DEMAND) process.env.ON_DEMAND = ON_DEMAND;
      return configsForRun(configs, readPlan(), parent.filename);
    };
    return Object.create(loaded as object, { readConfigs: { value: readConfigs } });
  };
}

if (!process.env.JEST_WORKER_ID) {
  interceptConfigs();
  process.on('exit', emitUsage);
}
