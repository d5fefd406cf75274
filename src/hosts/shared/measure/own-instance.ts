/** Makes one of the project's instances of the plugin. `on-demand measure` may turn it off, or add to its options. */
export function unlessTurnedOff<Options, Plugin>(
  entry: 'babel' | 'vite' | 'node',
  options: Options,
  create: (options: Options) => Plugin,
): Plugin | undefined {
  if (!process.env.ON_DEMAND_MEASURE) return create(options);
  const inRun = (require('./run') as typeof import('./run')).optionsInRun(entry, options);
  return inRun && create(inRun);
}
