import { isOrdered, pathsInOrder, type ProviderImport, type Target } from '../../deciding/target';
import { keyText, memberText, UNWRAPPED } from './expression-text';

/** One destructured name. If it stays on the entry, its module is the entry. */
export interface Member {
  exportName: string;
  module: ProviderImport;
  target: Target;
}

const unique = (paths: readonly string[]): string[] => [...new Set(paths)];
const call = (callee: string, path: string): string => `${callee}(${JSON.stringify(path)})`;

/** All that the members load, in order, each once. */
export function pathsOf(members: readonly Member[]): Record<'leading' | 'main' | 'trailing', string[]> {
  // Side effects may lie between the modules, and then all of them load one after another.
  const isInterleaved = members.length > 1 && members.some(({ target }) => isOrdered(target));
  const leading = isInterleaved ? pathsInOrder(members) : unique(members.flatMap(({ target }) => target.leading));
  const main = unique(members.flatMap(({ target, module }) => [...target.styles, module.path]));
  const trailing = unique(members.flatMap(({ target }) => target.trailing));
  return { leading, main, trailing: trailing.filter((path) => !leading.includes(path) && !main.includes(path)) };
}

/** Whether the one module already has each value under its name. */
function isSingleModule(members: readonly Member[]): boolean {
  const { leading, main, trailing } = pathsOf(members);
  return (
    leading.length + main.length + trailing.length === 1 &&
    members.every(({ exportName, module }) => module.imported === exportName && !module.unwrap)
  );
}

function objectText(members: readonly Member[], moduleText: (path: string) => string): string {
  const properties = members.map(({ exportName, module: { path, imported, unwrap } }) => {
    const value = imported === '*' ? moduleText(path) : memberText(moduleText(path), imported);
    return `${keyText(exportName)}: ${unwrap ? UNWRAPPED[unwrap](value) : value}`;
  });
  return `{ ${properties.join(', ')} }`;
}

/** `(require("lib/a/style"), require("lib/a"), { a: require("lib/a").default })` */
export function requireText(members: readonly Member[]): string {
  const required = (path: string): string => call('require', path);
  const { leading, main, trailing } = pathsOf(members);
  if (isSingleModule(members)) return main.map(required).join();
  const paths = unique([...leading, ...main, ...trailing]);
  // Values are read after all side effects, as they were from the barrel.
  const hasEffects = leading.length > 0 || paths.some((path) => !members.some(({ module }) => module.path === path));
  return `(${[...(hasEffects ? paths.map(required) : []), objectText(members, required)].join(', ')})`;
}

/**
 * `Promise.all([import("lib/a"), import("lib/b")]).then(function (modules) { return { a: modules[0].default, … }; })`
 * Modules in one `Promise.all` run in the order that they arrive, so those with side effects wait for one another.
 * The syntax is ES5, as the output may not be compiled again.
 */
export function dynamicImportText(members: readonly Member[]): string {
  const imported = (path: string): string => call('import', path);
  const { leading, main, trailing } = pathsOf(members);
  if (isSingleModule(members)) return main.map(imported).join();
  const inOrder = (promises: readonly string[]): string =>
    promises.reduce((chain, next) => `${chain}.then(function () { return ${next}; })`);
  const isOne = main.length === 1;
  const parameter = isOne ? 'loaded' : 'modules';
  const object = objectText(members, (path) => (isOne ? parameter : `${parameter}[${main.indexOf(path)}]`));
  const all = main.map(imported).join(', ');
  const before = inOrder([...leading.map(imported), isOne ? all : `Promise.all([${all}])`]);
  return `${before}.then(function (${parameter}) { return ${inOrder([...trailing.map(imported), object])}; })`;
}
