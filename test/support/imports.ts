import { join } from 'node:path';
import onDemand from '../../src';
import { babel, sourcesIn, syntaxOf } from './compile';
import { HOSTS } from './library';

/** Compiles one file of a project. Gives the specifiers in its output, and the reasons for which barrels stay. */
export function importsAfter(
  directory: string,
  code: string,
  options: object = { auto: true },
  { file = 'main.js', ...host }: { file?: string; [babelOption: string]: unknown } = HOSTS.bundler,
) {
  const compile = (onDemandReportOnly: boolean) =>
    babel(code, {
      cwd: directory,
      filename: join(directory, file),
      plugins: [[onDemand, options]],
      parserOpts: { plugins: syntaxOf(file) as never },
      ...host,
      caller: { name: 'a tool', ...(host.caller as object), onDemandReportOnly } as never,
    });
  const { libraries } = (compile(true).metadata as never as { onDemand }).onDemand;
  return {
    sources: sourcesIn(compile(false).code),
    reasons: [...new Set(libraries.flatMap(({ entryUses }) => entryUses.map(({ code }) => code)))],
  };
}

/** A file that uses the given names of a specifier. */
export const using = (names: string, specifier: string) => `import { ${names} } from '${specifier}'; use(${names});`;
