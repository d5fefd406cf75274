import { basename, dirname, join } from 'node:path';
import { isInstalled } from '../../deciding/freshness';

/**
 * Once `./ui` is rewritten, the bundler no longer looks for `ui.js`, which would win over `ui/index.js` if someone
 * added it. Gives such paths for the project's index files among `dependencies`, so that they are watched.
 */
export function shadowingPaths(dependencies: readonly string[], extensions: readonly string[] = []): string[] {
  return dependencies
    .filter((file) => /^index\.\w+$/.test(basename(file)) && !isInstalled(file))
    .flatMap((file) => [dirname(file), join(dirname(file), 'index')])
    .flatMap((stem) => extensions.map((extension) => stem + extension));
}
