// Sums up which modules the specs loaded, and why. `loads` is what runSuite gives.
const { count, table } = require('../measure');

const ROWS = 30;
const shortPath = (path) => path.replace(/.*\/(node_modules|packages)\//, '');
const packageOf = (path) => /^(@[^/]+\/)?[^/]+/.exec(shortPath(path))[0];
const isIndex = (path) => /\/index\.\w+$/.test(path);

/** A module, the one that first imported it, and so on up to a spec or the set-up file. */
function chainOf(parents, path) {
  const chain = [];
  for (let module = path; module && !chain.includes(module); module = parents.get(module)) chain.push(module);
  return chain;
}

function printLargest(title, heading, keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const largest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, ROWS);
  table(title, [[heading, 'Modules'], ...largest.map(([key, total]) => [key, count(total)])]);
}

const chainsOf = (loads) => loads.flatMap((parents) => [...parents.keys()].map((path) => chainOf(parents, path)));

exports.printByPackage = (loads) =>
  printLargest(
    'Modules by package',
    'Package',
    loads.flatMap((parents) => [...parents.keys()].map(packageOf)),
  );

/** A module counts for the nearest import above it that enters a package, or an index file from another kind of file. */
exports.printByImport = (loads) => {
  const imports = chainsOf(loads).map((chain) => {
    const at = chain.findIndex((path, index) => {
      const importer = chain[index + 1];
      if (!importer) return true;
      if (packageOf(path) !== packageOf(importer)) return true;
      return isIndex(path) && !isIndex(importer) && !path.includes('/node_modules/');
    });
    return chain
      .slice(at, at + 2)
      .reverse()
      .map(shortPath)
      .join(' → ');
  });
  printLargest('Modules by the import that pulled them in', 'Import', imports);
};

exports.printChains = (loads, text) => {
  const chains = chainsOf(loads).filter(([path]) => path.includes(text));
  printLargest(
    `How modules with "${text}" in their path were reached`,
    'Chain of imports',
    chains.map((chain) => {
      const fromRoot = chain.toReversed();
      const first = fromRoot.findIndex((path) => path.includes(text));
      return fromRoot
        .slice(0, first + 1)
        .map(shortPath)
        .join(' → ');
    }),
  );
};
