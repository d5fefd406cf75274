import type { Deferrable } from '../../modules/deferrable/types';

/** Where a name comes from: an import and the name there, or nowhere else. */
type Origin = [source: string, name: string] | 'own';

/** An `export *`. `origins` are unset if the module behind it is mocked or does not resolve. */
export interface Star {
  source: string;
  origins: Origins | undefined;
}

/** Where the exports of a module come from. */
export class Origins {
  /** In the order of the module's keys. */
  readonly names = new Map<string, Origin>();
  readonly isComplete: boolean;

  /** `stars` may be only the first few, for an `export *` that leads back to the module. */
  constructor(
    { exportNames, reExports }: Deferrable,
    private readonly stars: readonly Star[],
    hasAllStars = true,
  ) {
    const { names } = this;
    for (const name of exportNames ?? []) names.set(name, 'own');
    for (const [name, source, imported] of reExports) names.set(name, [source, imported]);
    for (const { source, origins } of stars)
      for (const name of origins?.names.keys() ?? [])
        if (name !== 'default' && !names.has(name)) names.set(name, [source, name]);
    this.isComplete = hasAllStars && exportNames !== undefined && stars.every(({ origins }) => origins?.isComplete);
  }

  /** A mock behind an `export *` gives one test other stars than the next. */
  areFrom(stars: readonly Star[]): boolean {
    return stars.every(({ origins }, index) => origins === this.stars[index]?.origins);
  }
}
