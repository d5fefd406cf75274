import { join } from 'node:path';
import { cachedByFile, entriesOf } from '../../shared/jest/real-fs';

const CHANGES_RESOLUTION =
  /\b(?:moduleNameMapper|modulePaths|moduleDirectories|resolver|automock|customExportConditions)\b/;

const settingInConfig = cachedByFile((text) => CHANGES_RESOLUTION.exec(text)?.[0]);
const settingInManifest = cachedByFile(
  (text) => CHANGES_RESOLUTION.exec(JSON.stringify((JSON.parse(text) as { jest?: unknown }).jest ?? ''))?.[0],
);

/** Jest's configuration may be built at run time, so its text only shows that a setting is there. */
export function unseenSetting(directory: string): string | undefined {
  const configs = entriesOf(directory).filter(({ name }) => /^jest\b.*\.(?:[cm]?[jt]s|json)$/.test(name));
  const found = configs.map(({ name }) => settingInConfig(join(directory, name)));
  return [...found, settingInManifest(join(directory, 'package.json'))].find(Boolean);
}
