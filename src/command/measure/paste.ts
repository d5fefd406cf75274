import { resolve } from 'node:path';
import type { Amendment } from '../../hosts/shared/measure/protocol';
import { isRecord } from '../../options/schema';
import type { Project } from '../../project/project';
import { configTextOf, ProjectConfigs } from '../config/config-files';
import type { Launch } from './find-runner';

/** A JSON value as one would write it in JavaScript. */
export function asJavaScript(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(asJavaScript).join(', ')}]`;
  if (!isRecord(value)) return JSON.stringify(value).replace(/^"([^'"]*)"$/, "'$1'");
  return `{ ${entriesOf(value).join(', ')} }`;
}

const entriesOf = (object: object): string[] =>
  Object.entries(object).flatMap(([key, value]) =>
    value === undefined ? [] : `${/^[a-z_$][\w$]*$/i.test(key) ? key : asJavaScript(key)}: ${asJavaScript(value)}`,
  );

/** `amendment` is set where the project has the plugin already. Then only the options that change are given. */
export function linesToPaste(
  project: Project,
  { runner, config }: Launch,
  options: object,
  amendment: Amendment | undefined,
): string[] {
  if (amendment)
    return entriesOf(Object.fromEntries(Object.entries(options).filter(([key]) => key in amendment))).map(
      (entry) => `${entry},`,
    );
  const { files } = new ProjectConfigs('test');
  const file =
    (config?.startsWith('{') ? '--config' : config) ??
    (
      files.find(({ tool }) => tool?.host === runner.host) ??
      files.find(({ tool }) => runner.host === 'vitest' && tool?.host === 'vite')
    )?.file;
  const isScript = file !== undefined && /\.[cm]?[jt]s$/.test(file);
  const created = `${runner.host}.config.js`;
  const isEsm = isScript
    ? /^\s*export\s+default\b/m.test(configTextOf(file))
    : project.files.isDeclaredEsm(resolve(created));
  const where = isScript
    ? `In ${file}`
    : file
      ? `In a new ${created}, with the settings from ${file} moved into \`config\``
      : `In a new ${created}`;
  return [`// ${where}:`, ...runner.linesToPaste(asJavaScript(options), isEsm, file !== undefined)];
}
