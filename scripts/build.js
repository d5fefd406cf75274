// Builds dist/: the entry points and their chunks with source maps, the types, and the id that tells this build's
// caches from those of any other. Node takes longer to find and open a small file than to compile it, hence the chunks.
const { createHash } = require('node:crypto');
const { readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join, relative, resolve } = require('node:path');
const { rollup } = require('rollup');
const ts = require('typescript');
const { chunkNames, requiredFiles, unlinkedMaps } = require('./chunks');

const ROOT = join(__dirname, '..');
const [SRC, DIST] = [join(ROOT, 'src'), join(ROOT, 'dist')];

const sourceFile = (specifier, importer) => resolve(dirname(importer), `${specifier}.ts`);

function compile(file, options) {
  const { outputText, sourceMapText } = ts.transpileModule(readFileSync(file, 'utf8'), {
    fileName: file,
    compilerOptions: {
      target: options.target,
      module: ts.ModuleKind.Preserve,
      removeComments: true,
      sourceMap: true,
      inlineSources: true,
    },
  });
  return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map: sourceMapText };
}

/** Writes the types of the entry points, and of the files that those name. `npm run typecheck` does the checking. */
function writeTypes(entryPoints, options) {
  const program = ts.createProgram(entryPoints, { ...options, emitDeclarationOnly: true, noCheck: true });
  const files = new Set(entryPoints);
  for (const file of files)
    program.emit(program.getSourceFile(file), (path, text) => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles)
        if (fileName.startsWith('.')) files.add(sourceFile(fileName, file));
    });
}

async function build() {
  const config = ts.parseJsonConfigFileContent(require('../tsconfig.json'), ts.sys, ROOT);
  const files = config.fileNames.map((file) => resolve(file)).sort();
  rmSync(DIST, { recursive: true, force: true });
  const entryPoints = files.filter((file) => dirname(file) === SRC);
  writeTypes(entryPoints, config.options);

  const bundle = await rollup({
    input: entryPoints,
    external: (specifier, importer, isResolved) => Boolean(importer) && !isResolved && !specifier.startsWith('.'),
    preserveEntrySignatures: 'exports-only',
    onwarn({ message }) {
      throw new Error(message);
    },
    plugins: [
      {
        name: 'typescript',
        resolveId: (specifier, importer) => (importer ? sourceFile(specifier, importer) : specifier),
        load: (file) => compile(file, config.options),
      },
      requiredFiles(SRC, sourceFile),
      unlinkedMaps,
    ],
  });
  await bundle.write({
    dir: DIST,
    format: 'cjs',
    interop: 'auto',
    esModule: true,
    generatedCode: { preset: 'es2015', symbols: false },
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    sourcemap: true,
    ...chunkNames(SRC),
  });

  const hash = createHash('sha1');
  for (const file of files) hash.update(relative(SRC, file)).update(readFileSync(file));
  writeFileSync(join(DIST, 'build-id'), hash.digest('hex').slice(0, 12));
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
