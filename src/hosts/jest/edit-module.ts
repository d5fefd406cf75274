import type { Host } from '../../deciding/host';
import type { Rule } from '../../options/rule';
import type { CacheKey } from '../../project/cache-key';
import { composeMaps } from '../../rewriting/text/input-map';
import { transformScriptSync } from '../../rewriting/text/transform';
import { currentProject } from '../shared/current-project';
import type { ProjectMocks } from '../shared/mocks/scan';
import { sourceMapOf, splitInlineMap, withSourceMap, type Output } from './compiled/source-map';
import { BROWSER_CONDITIONS, configuredConditions, jestHost, jestResolverOf, NODE_CONDITIONS } from './host';
import type { ProjectConfig } from './project-config';
import { warnOnce } from '../shared/jest/warn';
import { keepingAll, keepingMocked } from '../shared/jest/mocked-barrels';

/** How Jest links a project's ES modules, in whichever environment a test file's docblock may choose. */
export function moduleHost(config: ProjectConfig, mocks: ProjectMocks): Host {
  const host = jestHost(config, true);
  const others = [NODE_CONDITIONS, BROWSER_CONDITIONS].filter((other) => other !== configuredConditions(config));
  return {
    ...host,
    resolution: {
      ...host.resolution,
      alternatives: others.map((conditions) => jestHost(config, true, conditions).resolution.options),
    },
    isMocked: config.automock ? keepingAll() : keepingMocked(mocks, jestResolverOf(config, host)),
  };
}

/** Splits the imports of a compiled ES module. */
export function editModule(
  filename: string,
  output: Output,
  rules: readonly Rule[],
  host: Host,
  cache: CacheKey,
): Output {
  const [code] = splitInlineMap(output.code);
  const { edit, warnings, reads } = transformScriptSync(
    currentProject(),
    { code, filename, language: 'js' },
    rules,
    () => host,
  );
  cache.add(reads);
  warnings.forEach(warnOnce);
  return edit ? withSourceMap(edit.code, composeMaps(edit.map(filename), sourceMapOf(output))) : output;
}
