import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { link, project, ROOT, run, write } from './project';

/** Packs the built package, and gives the tarball's path. */
export function pack() {
  const directory = project();
  // The prepare script would rebuild dist/ while other tests read it, so a copy without scripts is packed.
  const manifest = require(join(ROOT, 'package.json'));
  for (const name of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(join(ROOT, name), join(directory, name), { recursive: true });
  // Bundled dependencies are taken from there.
  link(join(ROOT, 'node_modules'), join(directory, 'node_modules'));
  run('npm', ['pack', '--no-update-notifier'], write(directory, { 'package.json': { ...manifest, scripts: {} } }));
  return join(
    directory,
    readdirSync(directory).find((name) => name.endsWith('.tgz')),
  );
}
