/** What the tool that runs Babel says of itself. */
export interface Caller {
  name: string | undefined;
  supportsStaticESM: boolean;
  /** webpack's `target`. */
  target: string | undefined;
  /** Metro's platform. */
  platform: string | undefined;
  /** Only Next and Expo say. */
  isServer: boolean | undefined;
  /** Expo builds React Server Components. */
  isReactServer?: boolean;
  /** The command asks, and wants a report rather than warnings. */
  onlyReports: boolean;
  /** Before Babel 7.5, a module transform does not announce itself. */
  hasSilentModuleTransforms: boolean;
  /** Babel does not pass on the files that an output was read from. */
  ignoresDependencies?: boolean;
}

export interface CallerApi {
  version: string;
  /** Since Babel 7.1. */
  caller?<Value>(read: (caller: Record<string, unknown> | undefined) => Value): Value;
}

export function readCaller(api: CallerApi): Caller {
  const text = (key: string): string | undefined =>
    api.caller?.((caller) => (caller?.[key] ? String(caller[key]) : undefined));
  return {
    name: text('bundler') === 'metro' ? 'metro' : text('name'),
    supportsStaticESM: Boolean(text('supportsStaticESM')),
    target: text('target'),
    platform: text('platform'),
    isServer: api.caller?.((caller) => (typeof caller?.isServer === 'boolean' ? caller.isServer : undefined)),
    isReactServer: Boolean(text('isReactServer')),
    onlyReports: Boolean(text('onDemandReportOnly')),
    hasSilentModuleTransforms: /^7\.[0-4]\./.test(api.version),
  };
}
