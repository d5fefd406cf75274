import type { Profile } from '../library/resolve/profile';

export { packageNameOf } from '../library/resolve/locate';
export { bundlerProfile, metroProfile, NODE_COMMONJS, NODE_ESM, type Profile } from '../library/resolve/profile';

/**
 * How an installed package reaches the running program, if it is not bundled: `external` is loaded by Node, and
 * `prebundled` is served by a dev server as one module.
 */
export type Delivery = 'external' | 'prebundled';

/** What a host knows of how one library's imports will be loaded. */
export interface Host {
  profile: Profile;
  /** Node might load the file instead, if it takes it for an ES module. A module is then used only if both agree on it. */
  mayBeNode?: boolean;
  /** The imports stay imports, rather than becoming `require` calls. */
  emitsEsm: boolean;
  /** Its `require` calls give `import *` a copy of the module. */
  copiesNamespaces?: boolean;
  /** Paths need not be the text that babel-plugin-import writes, as long as they reach the same files. */
  mayRespell?: boolean;
  delivery?: Delivery;
}
