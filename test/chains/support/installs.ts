import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run, write } from '../../support/project';

/** Outlives the run, so that only the first one waits for the registry. */
export const STORE = join(tmpdir(), 'on-demand-chains');

/** No tool reports on its use, or looks for a newer version of itself. */
export const QUIET = {
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  STORYBOOK_DISABLE_TELEMETRY: '1',
  YARN_ENABLE_TELEMETRY: '0',
  DID_YOU_KNOW: 'none',
  DO_NOT_TRACK: '1',
  SCARF_ANALYTICS: 'false',
  NO_COLOR: '1',
  // Yarn and pnpm are started through Node, and the registry may need these.
  NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
};

export const npm = (args: string[], cwd: string) => run('npm', args, cwd, { env: QUIET });

/** A folder in which these packages are installed. Nothing may write to it. */
export function stored(dependencies: Record<string, string>, before?: string) {
  const key = createHash('sha256')
    .update(JSON.stringify([dependencies, before]))
    .digest('hex');
  const directory = join(STORE, key.slice(0, 12));
  if (existsSync(join(directory, 'complete'))) return directory;
  rmSync(directory, { recursive: true, force: true });
  write(directory, { 'package.json': { name: 'app', private: true, dependencies } });
  const install = () => npm(['install', ...(before ? [`--before=${before}`] : [])], directory);
  install();
  // npm's next install removes some optional peers that its first one added, which would be blamed on our package.
  install();
  return write(directory, { complete: '' });
}

export const nodeBinary = (version: string) => join(stored({ node: version }), 'node_modules/node/bin/node');

/** Copies by hard links, except the files that npm overwrites. */
export function clone(from: string, to: string) {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) clone(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else if (/^\.?package(-lock)?\.json$/.test(entry.name)) copyFileSync(source, target);
    else linkSync(source, target);
  }
}

/** Each installed package's version, by its folder. */
export function versionsIn(directory: string): Record<string, string> {
  const { packages } = JSON.parse(readFileSync(join(directory, 'package-lock.json'), 'utf8'));
  return Object.fromEntries(
    Object.keys(packages)
      .filter(Boolean)
      .map((folder) => [folder, packages[folder].version]),
  );
}
