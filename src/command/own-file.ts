import { readFileSync } from 'node:fs';
import { firstLineOf, type Position } from '../diagnostics/diagnostic';
import { isInstalled } from '../files/paths';
import { currentProject } from '../hosts/shared/current-project';
import type { ResolverOptions } from '../resolve/resolver-options';
import { languageOf, parseScript } from '../rewriting/text/parse';
import { positionOf } from '../rewriting/uses/ast-path';
import { writtenImports, type WrittenImport } from './barrels/written-imports';
import { hasStyles, scriptsOf, type Script } from './components/scripts';
import { scanTopLevel } from './side-effects/top-level';

export interface ResolvedImport extends WrittenImport {
  /** The real path that the specifier leads to. */
  file: string | undefined;
}

export interface Effect extends Partial<Position> {
  /** A sentence that says what the file does. */
  message: string;
}

/** What one of the project's files imports, and what it does as it loads. */
export interface OwnFile {
  imports: ResolvedImport[];
  effect?: Effect;
  /** The functions whose calls were taken to only make a value. */
  factories: string[];
}

export const readSource = (path: string): string => readFileSync(path, 'utf8').replace(/^\uFEFF/, '');

function excerptOf(code: string): string {
  const line = (/^.*/.exec(code)?.[0] ?? '').trim();
  return line.length > 60 || line.length < code.length ? `${line.slice(0, 60)}…` : line;
}

function addScript(own: OwnFile, script: Script, resolve: (specifier: string) => string | undefined): void {
  const { code, extension, runsPerInstance } = script;
  const language = languageOf(extension);
  const ast = parseScript(code, language);
  if (!ast) throw new Error('It does not parse');
  for (const written of writtenImports(ast, code, language !== 'js'))
    own.imports.push({ ...written, file: resolve(written.specifier) });

  const isPackage = (specifier: string): boolean => {
    const file = resolve(specifier);
    return file ? isInstalled(file) : /^@?\w/.test(specifier);
  };
  const body = ast.program.body.filter(({ type }) => !runsPerInstance || type === 'ImportDeclaration');
  const { effect, factories } = scanTopLevel({ ...ast.program, body }, code, isPackage);
  own.factories.push(...factories);
  if (effect)
    own.effect ??= {
      ...positionOf(effect),
      message: `Runs ${excerptOf(code.slice(effect.start ?? 0, effect.end ?? 0))}`,
    };
}

/** A file that cannot be read might do anything, so it counts as having an effect. */
export function readOwnFile(path: string, resolverOptions: ResolverOptions): OwnFile {
  const own: OwnFile = { imports: [], factories: [] };
  try {
    const text = readSource(path);
    for (const script of scriptsOf(text, path))
      addScript(own, script, (specifier) =>
        currentProject().graphFor(resolverOptions).resolver.fileOf(specifier, path),
      );
    if (hasStyles(text, path)) own.effect ??= { message: 'Has a <style>.' };
  } catch (error) {
    own.effect = { message: `Could not be read: ${firstLineOf(error).replace(`, open '${path}'`, '')}.` };
  }
  return own;
}
