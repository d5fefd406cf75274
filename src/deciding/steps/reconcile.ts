import type { StayReason } from '../../diagnostics/stay-reasons';
import type { Context } from '../context';
import type { ChosenImports, Resolved } from './choose-specifier';

const resolvedOf = ({ leading, module, file = '', trailing }: ChosenImports): Resolved[] => [
  ...leading,
  { specifier: module.path, file },
  ...trailing,
];

/** Whether the specifiers of `written` lead, in this context, to what it would have chosen itself. */
function means(context: Context, written: ChosenImports, chosen: ChosenImports): boolean {
  const [specifiers, wanted] = [resolvedOf(written), resolvedOf(chosen)];
  const { resolver, directory } = context;
  return (
    written.module.imported === chosen.module.imported &&
    written.module.unwrap === chosen.module.unwrap &&
    specifiers.length === wanted.length &&
    specifiers.every(({ specifier }, at) => resolver.strict.resolve(specifier, directory) === wanted[at]?.file)
  );
}

const followsAlike = ({ resolver }: Context, { skip }: ChosenImports): boolean =>
  skip?.edges.every(({ importer, source, file }) => resolver.strict.fileOf(source, importer) === file) ?? true;

/**
 * Where the host might resolve in several ways, gives imports that are right under all of them: `lib/Button` may be,
 * although it is a different file in each. `choose` runs the earlier steps in another context.
 */
export function reconcile(
  context: Context,
  imports: ChosenImports,
  alternatives: readonly Context[],
  choose: (context: Context) => ChosenImports | StayReason,
): ChosenImports | StayReason {
  const answers: [Context, ChosenImports][] = [[context, imports]];
  for (const other of alternatives) {
    // A host that cannot load the original import is not the one in use.
    if (other.barrel === undefined) continue;
    const linksAlike = other.resolver.options.nativeEsm === context.resolver.options.nativeEsm;
    const isSame =
      linksAlike && other.barrel === context.barrel && followsAlike(other, imports) && means(other, imports, imports);
    const chosen = isSame ? imports : choose(other);
    if (typeof chosen === 'string') return 'unknown-host';
    answers.push([other, chosen]);
  }
  // Our resolver adds extensions where Node's `import` does not, so only Node's own spelling will do for it.
  const strict = answers.filter(([{ resolver }]) => resolver.options.nativeEsm);
  const written = (strict.length ? strict : answers)
    .map(([, chosen]) => chosen)
    .find((candidate) => answers.every(([other, chosen]) => means(other, candidate, chosen)));
  return written ? { ...written, file: imports.file, skip: imports.skip } : 'unknown-host';
}
