// Each of Vitest's workers starts with this file, and most test files gain nothing from the hooks. So it loads them
// only once a test imports a package that may import another.
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { deserialize } from '../../../options/json';
import type { Setting } from '../../shared/node/decisions';
import type { NodeModule } from '../../shared/node/internals';

const PACKAGE = /^file:.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//;

function install(setting: Setting): void {
  const { currentProject } = require('../../shared/current-project') as typeof import('../../shared/current-project');
  const { Hooks } = require('../../shared/node/hooks') as typeof import('../../shared/node/hooks');
  currentProject().instanceOf(Hooks).install(setting);
}

function hasDependencies(url: string): boolean {
  const [folder, name = ''] = PACKAGE.exec(url) ?? [];
  if (!folder || /^(?:vitest|@vitest\/.*|vite-node|tinypool)$/.test(name)) return false;
  try {
    return /"(?:d|peerD)ependencies":\s*\{\s*"/.test(readFileSync(new URL('package.json', folder), 'utf8'));
  } catch {
    return false;
  }
}

/** node-hooks.ts writes the call. */
export function start(text: string): void {
  const setting = deserialize<Setting>(text);
  // The test environment, such as jsdom, has no barrels to speak of but much to defer.
  if (setting.options.defer) return install(setting);
  let isWaiting = true;
  (Module as unknown as NodeModule).registerHooks?.({
    resolve(specifier, context, next) {
      // Vitest asks Node for a test's packages by their paths or URLs.
      const isOfProject =
        isWaiting && (/^(?:file:|\/|\w:)/.test(specifier) || !context.parentURL?.includes('/node_modules/'));
      const resolved = next(specifier, context);
      if (isOfProject && isWaiting && hasDependencies(resolved.url)) {
        isWaiting = false;
        install(setting);
      }
      return resolved;
    },
  });
}
