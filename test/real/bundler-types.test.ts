import { cpSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { link, prepared, project, ROOT } from '../support/project';

const PACKAGES = join(prepared('test/packages/bundler-plugins'), 'node_modules');

test.each([
  ['esbuild', 'esbuild', 'BuildOptions'],
  ['webpack', 'webpack', 'Configuration'],
  ['rspack', '@rspack/core', 'Configuration'],
])('the declarations for %s compile where only that bundler is installed', (entry, name, type) => {
  const source = `import onDemand, { type Options } from 'babel-plugin-on-demand/${entry}';
    import type { ${type} } from '${name}';
    const options: Options = { libraryName: 'antd', style: 'css', include: /src/ };
    export const config: ${type} = { plugins: [onDemand(options), onDemand({ auto: true })] };
    // @ts-expect-error
    onDemand({ libraryName: 'antd', style: 'less' });`;
  const directory = project({ 'config.cts': source, 'config.mts': source });
  link(join(PACKAGES, name), join(directory, 'node_modules', name));
  for (const path of ['package.json', 'dist'])
    cpSync(join(ROOT, path), join(directory, 'node_modules/babel-plugin-on-demand', path), { recursive: true });

  const program = ts.createProgram([join(directory, 'config.cts'), join(directory, 'config.mts')], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  // The bundler's own declarations are left out: they take long, and are not ours to fix.
  const files = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(directory));
  expect(files.map(({ fileName }) => fileName)).toContainEqual(expect.stringContaining(`dist/${entry}.d.ts`));
  const problems = files.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});
