// Most tests run dist/, so Jest builds it first unless it is newer than everything that it is made from.
const { execSync } = require('node:child_process');
const { readdirSync, statSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '../..');
const changedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.ctimeMs ?? 0;

module.exports = () => {
  // Folders count too, since that is where a deleted file shows.
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).map((name) => join('src', name));
  const builtAt = changedAt('dist/build-id');
  if (
    ['src', 'tsconfig.json', 'scripts/build.js', 'scripts/chunks.js', ...sources].some(
      (path) => changedAt(path) >= builtAt,
    )
  )
    execSync('npm run build', { cwd: ROOT, stdio: 'inherit' });
};
