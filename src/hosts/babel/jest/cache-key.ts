import { mocksKey } from '../../shared/jest/mocks-key';
import { settingsOf } from '../../shared/jest/settings';
import { unseenSetting } from './unseen-setting';

let setting: string | undefined;

/** What the Babel plugin's output for ES modules depends on, beside the files that decisions read. */
export function esmCacheKey(): string {
  setting ??= unseenSetting(process.cwd()) ?? '';
  return setting || mocksKey(settingsOf({ rootDir: process.cwd() }).projectMocks());
}
