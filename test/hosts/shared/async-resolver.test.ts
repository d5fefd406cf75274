import { configureBundler } from '../../../src/options/bundler-options';
import { withResolver } from '../../../src/deciding/host';
import { BUNDLER, testProject } from '../../support/host';
import { AsyncResolver } from '../../../src/hosts/shared/async-resolver';
import { transformScript } from '../../../src/rewriting/text/transform';
import { sourcesIn } from '../../support/compile';

test('a miss is asked once for a folder, and answered after settle', async () => {
  const ask = jest.fn(async (specifier: string) => (specifier === 'shelf' ? '/shelf.js' : (false as const)));
  const { resolve, settle } = new AsyncResolver(ask);
  const askAll = () => [resolve('shelf', '/src/a.js'), resolve('shelf', '/src/b.js'), resolve('shed', '/src/a.js')];
  expect([askAll(), await settle()]).toEqual([[undefined, undefined, undefined], true]);
  expect([askAll(), await settle()]).toEqual([['/shelf.js', '/shelf.js', false], false]);
  expect(ask).toHaveBeenCalledTimes(2);
});

test('a second file waits for an answer that the first has asked for', async () => {
  const { resolve, settle } = new AsyncResolver(() => new Promise((done) => setTimeout(done, 5, '/shelf.js')));
  resolve('shelf', '/a.js');
  const first = settle();
  resolve('shelf', '/b.js');
  expect([await settle(), resolve('shelf', '/b.js'), await first]).toEqual([true, '/shelf.js', true]);
});

test('a resolver that fails means staying on the barrel, and is not asked again', async () => {
  const { resolve, settle } = new AsyncResolver(() => {
    throw new Error('no');
  });
  resolve('shelf', '/a.js');
  expect([await settle(), resolve('shelf', '/a.js'), await settle()]).toEqual([true, false, false]);
});

test('a file is planned again until nothing is missing, and only the last plan counts', async () => {
  const { resolve, settle } = new AsyncResolver(async (specifier) => (specifier === 'shelf' ? undefined : specifier));
  const customName = (name: string) => {
    const answer = resolve(`shelf/${name}`, '/a.js');
    if (!answer) throw new Error('not known yet');
    return answer;
  };
  const { edit } = await transformScript(
    testProject(),
    { code: "import { A, B } from 'shelf'; A(B);", filename: '/a.js', language: 'js' },
    configureBundler({ libraryName: 'shelf', customName }, '/').rules,
    () => ({ ...withResolver(BUNDLER, resolve), settle }),
  );
  expect(sourcesIn(edit.code)).toEqual(['shelf/a', 'shelf/b']);
});
