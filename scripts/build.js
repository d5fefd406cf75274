// Compiles src/ into an empty dist/, and writes the id that tells this build's caches from those of any other.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)],
  );

rmSync(join(root, 'dist'), { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });
const hash = createHash('sha1');
for (const file of filesIn(join(root, 'src')).sort()) hash.update(readFileSync(file));
writeFileSync(join(root, 'dist/build-id'), hash.digest('hex').slice(0, 12));
