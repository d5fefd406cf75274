import { selectTests } from '../../shared/measure/run';

interface Test {
  path: string;
}

type Sequencer = new (...args: unknown[]) => { sort(tests: Test[]): Test[] | Promise<Test[]> };

const configured = require(process.env.ON_DEMAND_SEQUENCER ?? '') as Sequencer & { default?: Sequencer };

/** The project's own order, for the plan's share of the tests. */
export = class extends (configured.default ?? configured) {
  override sort(tests: Test[]): Test[] | Promise<Test[]> {
    return super.sort(selectTests(tests, ({ path }) => path));
  }
};
