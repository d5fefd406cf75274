import { bundlesPackages, type Host } from '../../deciding/host';
import { bundlerResolverOptions } from '../../resolve/resolver-options';
import { isRollupExternal, settingsIn, type HostDescription } from '../shared/describe';
import { evaluate, loadModule } from '../shared/load-config';

export const loadRollup = async (path: string): Promise<unknown> => evaluate(await loadModule(path), {});

export function describeRollup(config: unknown): HostDescription {
  const { external } = settingsIn<{ external: unknown }>(config);
  const resolution = { options: bundlerResolverOptions('neutral') };
  const host: Host = { resolution, format: 'esm', destination: 'bundled', packages: bundlesPackages };
  return { hostOf: () => host, isReplaced: (specifier) => isRollupExternal(external, specifier) };
}
