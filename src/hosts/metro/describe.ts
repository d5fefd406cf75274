import { settingsIn, type HostDescription } from '../shared/describe';
import { evaluate, loadModule } from '../shared/load-config';
import { describedHost } from './host';
import type { MetroConfig } from './types';

/** Metro passes its defaults to a function, and the command has none to give. */
export const loadMetro = async (path: string): Promise<unknown> =>
  evaluate(await loadModule(path), { resolver: {}, transformer: {}, serializer: {}, server: {} });

/** The command answers for iOS. */
export function describeMetro(config: unknown): HostDescription {
  const host = describedHost(settingsIn<MetroConfig>(config), 'ios');
  return { hostOf: () => host };
}
