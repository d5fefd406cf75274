// How the build divides src/ into files.
const { dirname, join, relative } = require('node:path');
const MagicString = require('magic-string');

/** What most hosts load together. Each chunk has these files, and all that they import and no earlier chunk has. */
const SHARED_CHUNKS = {
  project: [
    'hosts/shared/current-project.ts',
    'options/bundler-options.ts',
    'deciding/match-rule.ts',
    'deciding/host.ts',
    'resolve/resolver-options.ts',
  ],
  deciding: ['deciding/decide.ts'],
};

const REQUIRED_FILE = /\brequire(?:\.resolve)?\(('\.[^']*')\)/dg;

const nameOf = (src, file) => relative(src, file).replace(/\.ts$/, '').replace(/[\\/]/g, '-');

/** A file that is loaded late, by `require('./x')`, or by a host, through `require.resolve('./x')`, starts a chunk. */
exports.requiredFiles = (src, sourceFile) => {
  const emitted = new Set();
  return {
    name: 'required-files',
    transform(code, importer) {
      const edited = new MagicString(code);
      for (const { indices, 1: literal } of code.matchAll(REQUIRED_FILE)) {
        const specifier = literal.slice(1, -1);
        if (specifier.endsWith('.json')) {
          edited.overwrite(...indices[1], JSON.stringify(relative(src, join(dirname(importer), specifier))));
          continue;
        }
        const id = sourceFile(specifier, importer);
        const fileName = `${nameOf(src, id)}.js`;
        if (dirname(id) !== src && !emitted.has(id)) this.emitFile({ type: 'chunk', id, fileName });
        emitted.add(id);
        edited.overwrite(...indices[1], `'./${fileName}'`);
      }
      return edited.hasChanged() ? { code: edited.toString(), map: edited.generateMap({ hires: 'boundary' }) } : null;
    },
  };
};

/** Given the lists themselves, Rollup would put a common import in the chunk that some entry happens to load first. */
function sharedChunkOf(src) {
  const closures = new Map();
  const closureOf = (name, { getModuleInfo }) => {
    const ids = new Set(SHARED_CHUNKS[name].map((file) => join(src, file)));
    for (const id of ids) for (const imported of getModuleInfo(id).importedIds) ids.add(imported);
    return closures.set(name, ids).get(name);
  };
  return (id, graph) =>
    Object.keys(SHARED_CHUNKS).find((name) => (closures.get(name) ?? closureOf(name, graph)).has(id));
}

const BETWEEN_MODULES = /hosts.(?:jest.defer|shared.defer|shared.jest).(?:deferral|install|watch-calls)\.ts$/;

/**
 * These files are on the stack while a test's modules load. If their chunks named their maps, Jest would parse those
 * again for each test file in which a module makes an Error.
 */
exports.unlinkedMaps = {
  name: 'unlinked-maps',
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle))
      if (chunk.moduleIds?.some((id) => BETWEEN_MODULES.test(id)))
        chunk.code = chunk.code.replace(/^\/\/# sourceMappingURL=.*\n/m, '');
  },
};

/** All chunks lie beside the entry points, so `__dirname` is dist/ in each. */
exports.chunkNames = (src) => ({ manualChunks: sharedChunkOf(src), chunkFileNames: 'chunk-[name].js' });
