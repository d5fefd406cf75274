// `shelf` is a library that exists only in memory: an entry with every export, and a module and a style for each.

export const SHELF = { libraryName: 'shelf', style: true };
export const FOLDERS = {
  Lamp: 'lamp',
  Vase: 'vase',
  Desk: 'desk',
  WallClock: 'wall-clock',
  notify: 'notify',
  valueOf: 'value-of',
  chain: 'chain',
};

const labels = new WeakMap<object, string>();

function describeValue(value: unknown) {
  if (typeof value === 'function') return labels.get(value) ?? 'function';
  if (Array.isArray(value)) return value.map(describeValue);
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, describeValue(item)]))
    : value;
}

function item(label: string, members = {}) {
  function value(...given: unknown[]) {
    return new.target ? undefined : { called: label, given };
  }
  labels.set(value, label);
  return Object.assign(value, members, {
    title: label,
    toString: () => label,
    [Symbol.iterator]: () => [label].values(),
  });
}

/** Runs CommonJS, and gives what it exports and which parts of the library it loads. */
export async function runOnShelf(code: string) {
  const items = Object.fromEntries(
    Object.keys(FOLDERS).map((name) => [name, item(name, { Drawer: item(`${name}.Drawer`) })]),
  );
  const modules = new Map<string, unknown>([
    ['shelf', { __esModule: true, ...items, default: item('everything', items) }],
  ]);
  for (const [name, folder] of Object.entries(FOLDERS))
    modules.set(`shelf/lib/${folder}`, { __esModule: true, default: items[name] }).set(`shelf/lib/${folder}/style`, {});

  const createElement = (type: unknown, props: unknown, ...children: unknown[]) => ({ type, props, children });
  const loaded = new Set<string>();
  const load = (source: string) => {
    if (source === 'react/jsx-runtime') return { jsx: createElement, jsxs: createElement };
    if (!modules.has(source)) throw new Error(`There is no module ${source}`);
    loaded.add(source);
    return modules.get(source);
  };
  const result: Record<string, unknown> = {};
  new Function('require', 'exports', 'React', 'jest', code)(load, result, { createElement }, { mock() {} });
  return { exported: describeValue({ ...result, out: await result.out }), loaded: [...loaded].sort() };
}

/** The sources for a list of exports, where `*` is the entry. */
export const sourcesFor = (names: string[]) =>
  names
    .flatMap((name) => (name === '*' ? ['shelf'] : [`shelf/lib/${FOLDERS[name]}`, `shelf/lib/${FOLDERS[name]}/style`]))
    .sort();
