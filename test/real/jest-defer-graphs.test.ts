import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { generateSuite } from '../support/defer-graph';
import { configFor, JestProject, type Setup } from '../support/jest-run';

const SEED = Number(process.env.SEED ?? 1);
const GRAPHS = Number(process.env.GRAPHS ?? 25);

test.each<[Setup, number]>([
  ['babel-jest', 0],
  ['ts-jest', 1],
  ['@swc/jest', 2],
])('generated suites see the same with and without defer, under %s', (setup, offset) => {
  const seeds = Array.from({ length: GRAPHS }, (_, index) => SEED * 1_000_000 + offset * 100_000 + index);
  const files = seeds.flatMap((seed) =>
    Object.entries(generateSuite(seed)).map(([name, text]) => [`${seed}/${name}`, text]),
  );
  const project = new JestProject(setup, { 'package.json': {}, ...Object.fromEntries(files) }, {});
  const observe = () => {
    // A module that adds a hook fails the test if it is first required inside it, with or without defer.
    const { passed } = project.run();
    const read = (seed: number) => JSON.parse(readFileSync(join(project.directory, `${seed}/seen.json`), 'utf8'));
    const results = seeds.map(read);
    const loaded = results.reduce((sum, one) => sum + one.loaded, 0);
    return { passed, loaded, seen: Object.fromEntries(seeds.map((seed, index) => [seed, results[index].seen])) };
  };

  const plain = observe();
  for (const name of ['jest.config.json', ...seeds.map((seed) => `${seed}/seen.json`)])
    rmSync(join(project.directory, name));
  project.write(configFor(setup, { options: { auto: true, defer: true }, wrapsConfig: true }));
  const deferred = observe();
  expect(deferred.seen).toEqual(plain.seen);
  expect(deferred.passed).toBe(plain.passed);
  expect(plain.passed).toBeGreaterThan(GRAPHS / 2);
  expect(deferred.loaded).toBeLessThan(plain.loaded);
});
