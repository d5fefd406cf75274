import { bundlesPackages, type Host } from '../../../deciding/host';
import { NODE_COMMONJS, NODE_ESM, withNodeFlags } from '../../../resolve/resolver-options';

/** Node's own loader, for an import or for a `require` call. */
export function nodeHost(format: 'esm' | 'cjs', transforms: (file: string) => boolean): Host {
  const options = withNodeFlags(format === 'esm' ? NODE_ESM : NODE_COMMONJS);
  // Nothing is shipped, so `exports` hides nothing. "use client" matters only to a loader for server components.
  const destination = options.conditions.includes('react-server') ? 'unbundled' : 'test';
  return { resolution: { options }, format, destination, packages: bundlesPackages, transforms };
}
