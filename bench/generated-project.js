// A TypeScript application with four levels of barrels: src, an area, a feature of 100 files, and a group.
// A function calls only functions that come before it, so the program runs in spite of its import cycles.
const MODULES_PER_GROUP = 10;
const GROUPS_PER_FEATURE = 9;
const FEATURES_PER_AREA = 10;

const range = (length) => Array.from({ length }, (_, index) => index);
const areaOf = (feature) => Math.floor(feature / FEATURES_PER_AREA);
const folderOf = (feature) => `area${areaOf(feature)}/feature${feature}`;
const idOf = (feature, group, module) => `${feature}_${group}_${module}`;
const exportAll = (names) => names.map((name) => `export * from './${name}';\n`).join('');

/** What a module calls, as [id, specifier]. The first feature holds utilities, which import no barrel. */
function callsOf(feature, group, module) {
  const calls = module % 3 ? [[idOf(feature, group, module - 1), `./module${module - 1}`]] : [];
  if (feature === 0) return calls;
  calls.push([idOf(0, group, module), `../../../${folderOf(0)}`]);
  if (module === 3 && feature > 1) calls.push([idOf(feature >> 1, group, 4), `../../../${folderOf(feature >> 1)}`]);
  // Cycles: through the barrel of the module's own feature, and through that of the whole project.
  if (module === 6 && group > 0) calls.push([idOf(feature, group - 1, 1), '..']);
  if (module === 9 && group === 4) calls.push([idOf(feature - 1, group, 2), '../../..']);
  return calls;
}

function moduleText(feature, group, module) {
  const id = idOf(feature, group, module);
  const calls = callsOf(feature, group, module);
  // A utility is called as the module loads, and the others later.
  const initial = feature === 0 ? module : `compute${idOf(0, group, module)}({ amount: 1 })`;
  return `${calls.map(([callee, specifier]) => `import { compute${callee} } from '${specifier}';\n`).join('')}
export interface Input${id} {
  amount: number;
}

const initial = ${initial};

export function compute${id}(input: Input${id}): number {
  const parts: number[] = [${calls.map(([callee]) => `compute${callee}(input)`).join(', ')}];
  return parts.reduce((sum, part) => (sum * 31 + part) % 1000003, initial + input.amount);
}
`;
}

const groupBarrel = (feature, group) =>
  range(MODULES_PER_GROUP)
    .map((module) => [idOf(feature, group, module), `'./module${module}'`])
    .map(([id, from]) => `export { compute${id} } from ${from};\nexport type { Input${id} } from ${from};\n`)
    .join('');

/** About `fileCount` files, by path. src/main.ts exports a `result`, for which it takes ten names from src/index.ts. */
exports.generatedProject = (fileCount) => {
  const features = range(fileCount / 100);
  const areas = [...new Set(features.map(areaOf))];
  const files = { 'src/index.ts': exportAll(areas.map((area) => `area${area}`)) };
  for (const area of areas)
    files[`src/area${area}/index.ts`] = exportAll(
      features.filter((feature) => areaOf(feature) === area).map((feature) => `feature${feature}`),
    );
  for (const feature of features) {
    const folder = `src/${folderOf(feature)}`;
    files[`${folder}/index.ts`] = exportAll(range(GROUPS_PER_FEATURE).map((group) => `group${group}`));
    for (const group of range(GROUPS_PER_FEATURE)) {
      files[`${folder}/group${group}/index.ts`] = groupBarrel(feature, group);
      for (const module of range(MODULES_PER_GROUP))
        files[`${folder}/group${group}/module${module}.ts`] = moduleText(feature, group, module);
    }
  }
  const names = range(10).map(
    (index) => `compute${idOf(Math.floor((index * features.length) / 10), (index + 4) % GROUPS_PER_FEATURE, index)}`,
  );
  files['src/main.ts'] = `import { ${names.join(', ')} } from './index';

export const result = [${names.join(', ')}].map((compute) => compute({ amount: 2 })).join();
`;
  return files;
};
