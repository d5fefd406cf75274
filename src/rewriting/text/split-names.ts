import type { Decider } from '../../deciding/decide';
import { matchRule } from '../../deciding/match-rule';
import { newTarget, type Circumstances, type Target } from '../../deciding/target';
import { scriptOf } from '../../modules/component-scripts';
import { isComponentFile, languageOf } from '../../modules/parse';
import { readImports } from '../../modules/read-imports';
import { configureBundler } from '../../options/bundler-options';
import type { Rule } from '../../options/rule';
import type { Project } from '../../project/project';
import type { ReadSplitNames } from '../../project/records';
import { ScriptSplitter } from './script-splitter';

/** Splits every name that it is asked for, so that what is left on a barrel is the rewriting's own choice. */
function splittingAll(rule: Rule): Decider {
  const target = (exportName: string, { isMemberOfDefault }: Circumstances): Target =>
    newTarget(
      'auto',
      isMemberOfDefault ? { stayReason: 'default-export' } : { module: { path: '/', imported: exportName } },
    );
  return { rule, applies: true, target, whole: () => undefined } as Partial<Decider> as Decider;
}

/**
 * Runs the rewriting itself on a file, to learn which of its imports it can split at all. It leaves one that only a
 * comment uses, one beside an `eval`, and one that the file mocks, for instance.
 */
export function splitNamesIn(project: Project, text: string, filename: string): ReturnType<ReadSplitNames> {
  const { rules } = project.cached(splitNamesIn, 'rules', () => configureBundler({ auto: true }, '/'));
  const code = scriptOf(text, filename);
  const deciders = new Map<string, Decider | undefined>();
  const get = (specifier: string): Decider | undefined => {
    const rule = deciders.has(specifier) ? undefined : matchRule(rules, specifier);
    if (rule) deciders.set(specifier, splittingAll(rule));
    return deciders.get(specifier);
  };
  const language = isComponentFile(filename) ? 'ts' : languageOf(filename);
  const { edits, report } = new ScriptSplitter({ code, filename, language }, rules).edit({
    get,
    forCall: () => undefined,
  });
  const left = new Set(
    readImports(edits?.toString() ?? code, isComponentFile(filename) ? 'script.ts' : filename).map(
      ({ source }) => source,
    ),
  );
  return report.libraries.flatMap(({ libraryName, exports }): ReturnType<ReadSplitNames> =>
    left.has(libraryName) ? [] : [[libraryName, exports.map(({ name }) => name)]],
  );
}
