import type { Rule } from '../options/rule';
import { ifReadable } from '../project/records';
import type { SplitImport } from './barrels/cycles';
import type { Context, Importer } from './context';
import type { Host } from './host';
import { matchRule } from './match-rule';
import type { Circumstances, Target } from './target';

type NewDecider = (
  rule: Rule,
  importer: Importer,
  host: Host,
) => { applies: boolean; target(exportName: string, circumstances: Circumstances): Target };

/**
 * What another file's import will load, by the very steps that will decide it. Only the host's own resolver is not
 * asked, since it may answer later and only for the file in hand.
 */
export function splitImportFor(
  { importer: { project, rules, mayRespell }, host: asked }: Context,
  newDecider: NewDecider,
): SplitImport {
  const host: Host = { ...asked, resolution: { ...asked.resolution, resolve: undefined }, isMocked: undefined };
  const circumstances = { isMemberOfDefault: false, besideWhole: false, isLiveBinding: true };
  return (edges) => {
    const [{ importer: filename = '', source = '' } = {}] = edges;
    const rule = matchRule(rules, source);
    const importer = { project, rules, mayRespell, filename, file: { opts: { filename } }, isInsideCycle: true };
    const decider =
      rule && edges.every(({ exportNames }) => exportNames) ? newDecider(rule, importer, host) : undefined;
    const asksFor =
      decider?.applies &&
      ifReadable(() => project.records.splitNamesOf(filename))?.find(([one]) => one === source)?.[1];
    if (!decider || !asksFor) return undefined;
    const files: string[] = [];
    // A compiler, or a component's template, may use a name that the script does not.
    for (const exportName of new Set(edges.flatMap(({ exportNames = [] }) => exportNames))) {
      const { module, moduleFile, stayReason, keptFiles = [] } = decider.target(exportName, circumstances);
      if (module && moduleFile) files.push(moduleFile, ...keptFiles);
      else if (stayReason !== 'not-exported' || asksFor.includes(exportName)) return undefined;
    }
    return files;
  };
}
