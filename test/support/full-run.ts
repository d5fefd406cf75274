/** `npm run test:chains` runs each test file that imports this one again, with what is too slow for CI. */
export const IS_FULL_RUN = Boolean(process.env.FULL_RUN);

/** Rows of a table that only the full run has, such as those for the oldest version of a host. */
export const inFullRun = <Row>(...rows: Row[]) => (IS_FULL_RUN ? rows : []);

/** Every item in the full run, and otherwise one in `step`. */
export const sampleOf = <Item>(items: Item[], step: number) =>
  items.filter((_, index) => IS_FULL_RUN || index % step === 0);
