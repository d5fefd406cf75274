import type { ReExport } from '../../modules/record';
import { ifReadable, type Records } from '../../project/records';
import type { Target } from '../target';

/** How one skipped barrel passes an export on. `reExport` is unset for `export *`. */
export interface SkippedExport {
  barrel: string;
  /** The export's name in this barrel, which `export { Field as Input }` changes on the way. */
  name: string;
  reExport?: ReExport;
}

/** Outermost first. */
export function skippedExports(records: Records, exportName: string, { followed }: Target): SkippedExport[] {
  let next = exportName;
  return followed.map(({ importer: barrel }) => {
    const name = next;
    const reExport = ifReadable(() => records.exportNamed(barrel, name));
    if (!reExport || reExport === 'own') return { barrel, name };
    next = reExport.imported.kind === 'named' ? reExport.imported.name : 'default';
    return { barrel, name, reExport };
  });
}
