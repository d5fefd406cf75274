import { dirname } from 'node:path';
import type { AsyncHost } from '../../text/async-resolver';
import { fileResolver, type SharedAnswers } from '../../text/file-resolver';
import type { LoaderContext } from './compiler';
import type { Configured } from './configured';
import { send, type Answered } from './messages';

/** The host for one specifier of one file. Each answer that it gives is noted in `answers`. */
export function loaderHost(
  context: LoaderContext,
  { resolverOptions, followsSymlinks, transforms }: Configured,
  written: { specifier: string; isCatchAll: boolean },
  shared: SharedAnswers,
  answers: Map<string, Answered>,
): AsyncHost {
  const { isCatchAll } = written;
  const { resolve, settle } = fileResolver(
    shared,
    async (specifier, importer, kind) =>
      (await send(context, 'resolve', { specifier, importer, kind, isCatchAll })).answer,
    (specifier, importer) => (specifier === written.specifier ? importer : dirname(importer)),
  );
  return {
    resolverOptions,
    emitsEsm: true,
    // Where links are not followed, a relative path to a linked package's real folder would be a second copy.
    runsInPlace: followsSymlinks,
    settle,
    transforms,
    redirectsInPackages: true,
    resolve(specifier, importer, givenKind) {
      const kind = givenKind === 'require' ? 'require' : 'import';
      const answer = resolve(specifier, importer, kind);
      answers.set(`${kind}\0${specifier}\0${importer}`, { specifier, importer, kind, isCatchAll, answer });
      return answer;
    },
  };
}
