/** What `on-demand measure` has to know of a test runner. */
export interface Runner {
  host: 'jest' | 'vitest';
  title: string;
  /** The major and minor version from which it tells all that is measured. */
  oldest: [number, number];
  /** Each program that starts it: the package's name, and the words that follow that in a script. */
  programs: readonly (readonly [name: string, ...words: string[]])[];
  /** The module that Node requires first, and that makes the runner follow the plan. */
  preload: string;
  strongestOptions: object;
  /** Makes the user's arguments fit for one run that writes nothing. */
  argumentsFor(given: readonly string[]): string[];
  /** What to write into the configuration. `options` is source text. */
  linesToPaste(options: string, isEsm: boolean, hasConfig: boolean): string[];
}

/** Leaves out switches, and flags with their values, each as `--flag value` or `--flag=value`. */
export function withoutFlags(args: readonly string[], switches: RegExp | undefined, withValue: RegExp): string[] {
  return args.filter((argument, index) => {
    const [name = ''] = argument.split('=');
    return !switches?.test(name) && !withValue.test(name) && !withValue.test(args[index - 1] ?? '');
  });
}
