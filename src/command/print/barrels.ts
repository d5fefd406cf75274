import type { BarrelImport, BarrelSummary } from '../barrels/costs';
import { mainCauseOf } from '../libraries';
import { groupBy } from '../lists';
import { count, type Palette } from '../terminal';
import { firstFew, indent, locationText, section } from './layout';

const BARRELS_SHOWN = 10;
const IMPORTS_SHOWN = 3;

function importLines(imports: readonly BarrelImport[]): string[] {
  const lines = [...imports]
    .sort((a, b) => a.modulesNeeded - b.modulesNeeded)
    .map(({ names, modulesNeeded, ...location }) => {
      const taken = names.length > 3 ? `${names.slice(0, 3).join(', ')}, …` : names.join(', ') || 'all of it';
      return `${locationText(location)}  ${taken} (${count(modulesNeeded, 'module')})`;
    });
  return firstFew(lines, IMPORTS_SHOWN);
}

function barrelLines(barrel: BarrelSummary, { bold, dim, green, yellow }: Palette): string[] {
  const { file, modulesLoaded, modulesNeeded, modulesWithPlugin, imports } = barrel;
  const skipped = imports.filter((one) => one.skipped);
  const byReason = groupBy(
    imports.filter((one) => !one.skipped),
    (one) => `${mainCauseOf(one)?.code} ${one.skippedIfInferred}`,
  );
  const reasons = [...byReason.values()].flatMap((group) => {
    // The message names the first import's own specifier and export, so that import has to be the first shown.
    const reason = mainCauseOf(group.sort((a, b) => a.modulesNeeded - b.modulesNeeded)[0]);
    const hint = reason?.hint;
    return section(`${yellow(`Not skipped by ${count(group.length, 'import')}.`)} ${reason?.message ?? ''}`.trim(), [
      ...importLines(group),
      ...(hint ? [dim(`Fix: ${hint}`)] : []),
    ]);
  });
  return [
    `${bold(file)}: ${count(modulesLoaded, 'module')} loaded, ${modulesNeeded} needed, ${modulesWithPlugin} with these options`,
    ...indent([...section(green(`Skipped by ${count(skipped.length, 'import')}.`), importLines(skipped)), ...reasons]),
  ];
}

/** The costliest barrels, and the costliest of those that still load, which are the ones to work on. */
export function barrelParagraphs(barrels: readonly BarrelSummary[], palette: Palette): string[][] {
  if (!barrels.length) return [];
  const staying = barrels.filter(({ skipped }) => !skipped).slice(0, BARRELS_SHOWN / 2);
  const shown = barrels.filter((barrel, index) => index < BARRELS_SHOWN || staying.includes(barrel));
  const hidden = barrels.length - shown.length;
  return [
    ['The barrels that cost most:'],
    ...shown.map((barrel) => barrelLines(barrel, palette)),
    hidden ? [`--json lists ${count(hidden, 'more barrel')}, and every import.`] : [],
  ];
}
