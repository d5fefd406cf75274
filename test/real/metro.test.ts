import { join } from 'node:path';
import { runMetroSteps, testMetroSteps, type MetroResults } from '../support/metro';
import { dist, installed, link, node, prepared, project, ROOT, spawn, type Files } from '../support/project';

const PACKAGES = prepared('test/packages/metro');

describe('in Metro', () => {
  let results: MetroResults;
  beforeAll(() => void (results = runMetroSteps(project(), PACKAGES, dist('metro'))), 300_000);
  testMetroSteps(() => results);
});

test('withOnDemand is imported by name, keeps the form and the settings of a configuration, and refuses bad input', () => {
  const directory = project({
    'config.mjs': `import { withOnDemand } from 'babel-plugin-on-demand/metro';
      const config = { resolver: { sourceExts: ['js'] } };
      const wrap = (given, options = { auto: true }) => { try { return withOnDemand(given, options); } catch (error) { return error.message; } };
      console.log(JSON.stringify([
        wrap(config), await wrap(Promise.resolve(config)), wrap((given) => given)(config), await wrap(async (given) => given)(config),
        wrap(undefined), wrap(config, { atuo: true }),
      ]));`,
  });
  link(ROOT, join(directory, 'node_modules/babel-plugin-on-demand'));
  link(join(PACKAGES, 'node_modules/metro'), join(directory, 'node_modules/metro'));
  expect(JSON.parse(node(['config.mjs'], directory))).toEqual([
    ...Array(4).fill({ resolver: { sourceExts: ['js'] } }),
    expect.stringContaining("Pass Metro's configuration first"),
    expect.stringContaining('"auto"'),
  ]);
});

test.each<[string, Files]>([
  ['cannot find Metro', {}],
  ['does not know how this version of Metro', installed('metro', {}, {})],
])('it says that it %s', (message, files) => {
  const script = `require(${JSON.stringify(dist('metro'))}).withOnDemand({}, { auto: true })`;
  expect(spawn(process.execPath, ['-e', script], project(files)).stderr).toContain(message);
});
