import { existsSync, readdirSync, readFileSync, statSync, type Dirent } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { quote } from '../diagnostics/diagnostic';
import { upFrom } from '../files/paths';
import { withSlashes } from '../options/paths';
import { CommandError } from './command-error';

const SOURCE = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;

interface IgnoreFile {
  directory: string;
  patterns: Ignore;
}

function ignoreFileIn(directory: string): IgnoreFile[] {
  const path = join(directory, '.gitignore');
  return existsSync(path)
    ? [{ directory, patterns: ignore({ ignorecase: false }).add(readFileSync(path, 'utf8')) }]
    : [];
}

/** Those that apply from above: up to the repository's root, or outside a repository up to the working directory. */
function ignoreFilesAbove(directory: string): IgnoreFile[] {
  const folders = [...upFrom(directory)];
  const root = folders.find((folder) => existsSync(join(folder, '.git'))) ?? process.cwd();
  return folders
    .slice(1, folders.indexOf(root) + 1)
    .reverse()
    .flatMap(ignoreFileIn);
}

/** As in git, the deepest file that has a say decides. */
function isIgnored(path: string, isDirectory: boolean, ignoreFiles: readonly IgnoreFile[]): boolean {
  const verdicts = ignoreFiles.map(({ directory, patterns }) =>
    patterns.test(withSlashes(relative(directory, path)) + (isDirectory ? '/' : '')),
  );
  return verdicts.reverse().find(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A folder that cannot be listed and a broken link are returned as files, so that reading them reports the fault. */
function sourcesUnder(directory: string, above: readonly IgnoreFile[]): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(directory, { withFileTypes: true });
  } catch {
    return [directory];
  }
  const ignoreFiles = [...above, ...ignoreFileIn(directory)];
  return entries.flatMap((entry) => {
    const path = join(directory, entry.name);
    if (entry.name === 'node_modules' || entry.name === '.git' || isIgnored(path, entry.isDirectory(), ignoreFiles))
      return [];
    if (entry.isDirectory()) return sourcesUnder(path, ignoreFiles);
    return SOURCE.test(entry.name) && (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) ? [path] : [];
  });
}

/** A file or folder that is named outright is taken even if it is ignored. */
export function sourceFilesIn(paths: readonly string[]): string[] {
  const files = paths.flatMap((given) => {
    const path = resolve(given);
    if (!existsSync(path))
      throw new CommandError(
        `${quote(given)} does not exist. Give the files or folders to check, or none for the current folder.`,
      );
    if (!statSync(path).isDirectory()) return [path];
    const above = ignoreFilesAbove(path);
    return sourcesUnder(path, isIgnored(path, true, above) ? [] : above);
  });
  return [...new Set(files)].sort();
}
