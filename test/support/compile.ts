import { join } from 'node:path';
import { transformSync, type TransformOptions } from '@babel/core';
import onDemand from '../../src';
import { languageOf } from '../../src/rewriting/text/parse';
import { transformScript } from '../../src/rewriting/text/transform';
import { configureBundler } from '../../src/options/bundler-options';
import { BUNDLER, testProject } from './host';
import { ROOT } from './project';

export const babel = (code: string, options: TransformOptions) =>
  transformSync(code, {
    cwd: ROOT,
    filename: join(ROOT, 'input.js'),
    babelrc: false,
    configFile: false,
    highlightCode: false,
    ...options,
  });

export function syntaxOf(filename: string) {
  if (/\.tsx?$/.test(filename))
    return filename.endsWith('x') ? ['typescript', 'jsx', 'decorators-legacy'] : ['typescript', 'decorators-legacy'];
  return filename.includes('.flow.') ? ['jsx', 'flow'] : ['jsx'];
}

/** Runs only the plugin. */
export function split(
  code: string,
  options: object,
  { plugin = onDemand as object, filename = join(ROOT, 'input.js'), ...rest } = {} as TransformOptions & {
    plugin?: object;
  },
) {
  return babel(code, {
    filename,
    plugins: [[plugin, options]],
    parserOpts: { plugins: syntaxOf(filename) as never },
    ...rest,
  });
}

/** What the bundler plugins do to a file, without a bundler around it. */
export async function splitText(code: string, options: object, filename = join(ROOT, 'input.js')) {
  const host = () => BUNDLER;
  const { edit } = await transformScript(
    testProject(),
    { code, filename, language: languageOf(filename) },
    configureBundler(options, ROOT).rules,
    host,
  );
  return { code: edit?.code ?? code, map: edit?.map(filename) };
}

/** The specifiers that the code imports or requires, in order. */
export const sourcesIn = (code: string) =>
  [...code.matchAll(/(?:\bfrom |\bimport |\brequire\()["']([^"']+)["']/g)].map(([, source]) => source);

/** Collects the plugin's warnings during each test. */
export function captureWarnings() {
  const warnings: string[] = [];
  beforeEach(() => {
    warnings.length = 0;
    jest.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
  });
  afterEach(() => jest.restoreAllMocks());
  return warnings;
}
