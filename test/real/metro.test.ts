import { runMetroSteps, testMetroSteps, type MetroResults } from '../support/metro';
import { dist, prepared, project } from '../support/project';

let results: MetroResults;
beforeAll(() => {
  results = runMetroSteps(project(), prepared('test/packages/metro'), dist('metro'));
}, 300_000);

testMetroSteps(() => results);
