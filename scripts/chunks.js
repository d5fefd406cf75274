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

/** All chunks lie beside the entry points, so `__dirname` is dist/ in each. */
exports.chunkNames = (src) => ({
  manualChunks: Object.fromEntries(
    Object.entries(SHARED_CHUNKS).map(([name, files]) => [name, files.map((file) => join(src, file))]),
  ),
  chunkFileNames: 'chunk-[name].js',
});
