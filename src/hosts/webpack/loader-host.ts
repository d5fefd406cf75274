import { dirname } from 'node:path';
import { bundlesPackages } from '../../deciding/host';
import type { AsyncHost } from '../../rewriting/text/transform';
import { AsyncResolver, type HostAnswers } from '../shared/async-resolver';
import type { LoaderContext } from './compiler';
import type { Configured } from './configured';
import { send, type Answered, type Question } from './messages';

/** The host for one specifier of one file. Each answer that it gives is noted in `answers`. */
export function loaderHost(
  context: LoaderContext,
  { resolverOptions, followsSymlinks, transforms }: Configured,
  written: { specifier: string; isCatchAll: boolean },
  shared: HostAnswers,
  answers: Map<string, Answered>,
): AsyncHost {
  const questionOf = (specifier: string, importer: string, kind?: string): Question => ({
    specifier,
    importer,
    kind: kind === 'require' ? 'require' : 'import',
    isCatchAll: written.isCatchAll,
    isOriginal: specifier === written.specifier && importer === context.resourcePath,
  });
  const { resolve, settle } = new AsyncResolver(
    async (...given) => (await send(context, 'resolve', questionOf(...given))).answer,
    (importer, specifier) => (questionOf(specifier, importer).isOriginal ? importer : dirname(importer)),
    shared,
  );
  return {
    format: 'esm',
    // Where links are not followed, a relative path to a linked package's real folder would be a second copy.
    destination: followsSymlinks ? 'bundled' : 'published',
    packages: bundlesPackages,
    transforms,
    settle,
    resolution: {
      options: resolverOptions,
      resolve(...given) {
        const answered = { ...questionOf(...given), answer: resolve(...given) };
        answers.set(`${answered.kind}\0${answered.specifier}\0${answered.importer}`, answered);
        return answered.answer;
      },
    },
  };
}
