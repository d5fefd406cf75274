import type { LibraryReport } from '../../diagnostics/report';
import type { Script } from '../../rewriting/text/transform';
import { mainCauseOf } from '../libraries';
import type { Compiler, CompileResult } from './result';

const isUndeclared = ({ code }: { code: string }): boolean => code === 'undeclared';

/**
 * Compiles a script, and where nothing declares the side effects, again with `sideEffects: "infer"`. If the barrel stays
 * then too, that advice would lead nowhere, so the hint becomes the one for the further reason.
 */
export async function compileAndInfer(compiler: Compiler, script: Script): Promise<CompileResult> {
  const result = await compiler.compile(script);
  if (result.kind !== 'compiled') return result;
  const undeclared = result.report.libraries.filter(({ entryUses }) => entryUses.some(isUndeclared));
  const again = undeclared.length ? await compiler.compile(script, { sideEffects: 'infer' }) : undefined;
  const inferred = new Map<string, LibraryReport>();
  for (const { libraryName, entryUses } of undeclared) {
    const other = again?.kind === 'compiled' && again.report.libraries.find((one) => one.libraryName === libraryName);
    if (!other) continue;
    inferred.set(libraryName, other);
    const cause = mainCauseOf(other);
    for (const use of cause ? entryUses.filter(isUndeclared) : [])
      Object.assign(use, {
        message: `${use.message} With "sideEffects": "infer" it would stay too: ${cause?.message}`,
        hint: cause?.hint,
      });
  }
  return { ...result, inferred };
}
