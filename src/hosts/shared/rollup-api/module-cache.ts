import { hashOf } from '../../../files/hash';
import type { Dependencies } from '../../../project/dependencies';
import type { Project } from '../../../project/project';
import type { Transformed } from '../../../rewriting/text/script-splitter';

type Basis = Pick<Transformed, 'reads' | 'dependencies'>;
export type ModuleMeta = Record<string, unknown>;

const PREFIX = 'on-demand:';

/**
 * Rollup's cache reuses a module's transform whenever its own text is unchanged. So the module's `meta` names what we
 * read for it. A cache from another process names nothing that is known here, and those modules are transformed again.
 */
export class ModuleCache {
  private readonly bases = new Map<unknown, Basis>();

  constructor(private readonly project: Project) {}

  metaFor(pass: string, id: string, { edit, reads, dependencies }: Transformed): ModuleMeta {
    const key = hashOf([pass, id, edit?.code, ...dependencies.followed].join('\0'));
    this.bases.set(key, { reads, dependencies });
    return { [PREFIX + pass]: key };
  }

  /** What the module depends on, or undefined if it has to be transformed again. */
  dependenciesOf(meta: ModuleMeta): Dependencies[] | undefined {
    const bases = Object.keys(meta).flatMap((name) => (name.startsWith(PREFIX) ? [this.bases.get(meta[name])] : []));
    const isCurrent = (basis?: Basis): basis is Basis =>
      basis !== undefined && this.project.files.tracker.isCurrent(basis.reads);
    return bases.every(isCurrent) ? bases.map(({ dependencies }) => dependencies) : undefined;
  }
}
