import type { Host } from '../../deciding/host';
import type { Rule } from '../../options/rule';
import type { CacheKey } from '../../project/cache-key';
import { composeMaps } from '../../rewriting/text/input-map';
import { transformScriptSync } from '../../rewriting/text/transform';
import type { Project } from '../../project/project';
import type { ProjectMocks } from '../shared/mocks/scan';
import { sourceMapOf, splitInlineMap, withSourceMap, type Output } from './compiled/source-map';
import { BROWSER_CONDITIONS, configuredConditions, jestHost, jestResolverOf, NODE_CONDITIONS } from './host';
import { jestResolveManifest, type ProjectConfig } from './project-config';
import { loadResolver } from '../shared/jest/internals';
import { keepingAll, keepingMocked } from '../shared/jest/mocked-barrels';

/** How Jest links a project's ES modules, in whichever environment a test file's docblock may choose. */
export function moduleHost(project: Project, config: ProjectConfig, mocks: ProjectMocks): Host {
  const host = jestHost(config, true);
  const others = [NODE_CONDITIONS, BROWSER_CONDITIONS].filter((other) => other !== configuredConditions(config));
  const knowsMocks = !config.automock && loadResolver(jestResolveManifest(config));
  return {
    ...host,
    resolution: {
      ...host.resolution,
      alternatives: others.map((conditions) => jestHost(config, true, conditions).resolution.options),
    },
    isMocked: knowsMocks ? keepingMocked(project, mocks, jestResolverOf(config, host)) : keepingAll(project),
  };
}

/** Splits the imports of a compiled ES module. */
export function editModule(
  project: Project,
  filename: string,
  output: Output,
  rules: readonly Rule[],
  host: Host,
  cache: CacheKey,
): Output {
  const [code] = splitInlineMap(output.code);
  const { edit, warnings, reads } = transformScriptSync(project, { code, filename, language: 'js' }, rules, () => host);
  cache.add(reads);
  for (const warning of warnings) project.warnOnce(warning);
  return edit ? withSourceMap(edit.code, composeMaps(edit.map(filename), sourceMapOf(output))) : output;
}
