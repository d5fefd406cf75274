import { dist } from '../../support/project';

const { withOnDemand } = require(dist('jest'));
const AUTO = { auto: true };
const entry = (options: object) => [dist('jest'), expect.objectContaining(options)];

test('wraps the transformers of scripts in their order, and leaves the others', () => {
  const transform = {
    '\\.css$': 'sheets',
    'legacy/.+\\.js$': ['old', { a: 1 }],
    '^(?!.*\\.(js|jsx|mjs|cjs|ts|tsx|cts|mts|css)$)': 'files',
    '\\.tsx?$': 'ts-jest',
  };
  expect(Object.values(withOnDemand({ transform }, AUTO).transform)).toEqual([
    'sheets',
    entry({ transformer: ['old', { a: 1 }] }),
    'files',
    entry({ transformer: 'ts-jest' }),
    entry({ transformer: false }),
  ]);
});

test('a second call changes only the options', async () => {
  const config = { transformIgnorePatterns: ['/vendor/'], testRunner: 'own' };
  const inner = withOnDemand(Promise.resolve(config), { ...AUTO, defer: true, except: ['a'] });
  for (const defer of [true, false])
    expect(await withOnDemand(inner, { ...AUTO, defer })).toEqual(
      withOnDemand(config, { ...AUTO, defer, except: ['a'] }),
    );
});

test('ON_DEMAND=off turns defer off', () => {
  const expected = withOnDemand({}, AUTO);
  const env = jest.replaceProperty(process, 'env', { ON_DEMAND: 'off' });
  expect(withOnDemand({}, { ...AUTO, defer: true })).toEqual(expected);
  env.restore();
});

test.each([
  [undefined, AUTO, 'The configuration that withOnDemand got is'],
  [{ preset: 'absent' }, AUTO, 'preset "absent" cannot be found'],
  [{}, { ...AUTO, defer: 'yes' }, '"defer"'],
  [{}, undefined, 'libraryName'],
])('%j with %j is an error', (config, options, message) => {
  expect(() => withOnDemand(config, options)).toThrow(message);
});
