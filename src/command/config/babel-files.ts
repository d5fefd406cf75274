import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { configTextOf, namesIn } from './config-files';

const PROJECT_WIDE = /^babel\.config\.(?:json|[cm]?[jt]s)$/;
const PER_FOLDER = /^\.babelrc(?:\.(?:json|[cm]?[jt]s))?$/;

export const isBabelFile = (name: string): boolean => PROJECT_WIDE.test(name) || PER_FOLDER.test(name);

/** The files that a Babel configuration may apply to. Asking Babel about each costs as much as checking it. */
export function underBabelConfiguration(filenames: readonly string[]): readonly string[] {
  if (namesIn('.').some((name) => PROJECT_WIDE.test(name))) return filenames;
  const known = new Map<string, boolean>();
  const isConfigured = (folder: string): boolean => {
    const manifest = join(folder, 'package.json');
    const answer =
      known.get(folder) ??
      (namesIn(folder).some((name) => PER_FOLDER.test(name)) ||
        (existsSync(manifest)
          ? /"babel"\s*:/.test(configTextOf(manifest))
          : folder !== dirname(folder) && isConfigured(dirname(folder))));
    known.set(folder, answer);
    return answer;
  };
  return filenames.filter((filename) => isConfigured(dirname(filename)));
}
