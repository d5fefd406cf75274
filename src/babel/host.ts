import { bundlerProfile, isDeclaredEsm, metroProfile, NODE_COMMONJS, NODE_ESM, type Host } from '../targets/host';

/** What the tool that runs Babel says of itself. */
export interface Caller {
  name: string | undefined;
  supportsStaticESM: boolean;
  /** webpack's `target`. */
  target: string | undefined;
  /** Metro's platform. */
  platform: string | undefined;
}

const RUNS_IN_NODE = /jest|^@babel\/(register|node)$/;
const BUNDLES = /loader|rollup|rolldown|webpack|rspack|vite|parcel|esbuild/;

/** How the file's imports will be loaded. `becomesCommonJs`: a plugin in this pass turns them into `require` calls. */
export function hostOf({ name = '', supportsStaticESM, target = '', platform }: Caller, filename: string, becomesCommonJs: boolean): Host {
  if (name === 'metro') return { profile: metroProfile(platform), emitsEsm: false };
  const runsInNode = RUNS_IN_NODE.test(name);
  const bundled = bundlerProfile(/node|electron-main/.test(target) ? 'node' : 'browser', [becomesCommonJs ? 'require' : 'import']);
  if (!runsInNode && (BUNDLES.test(name) || (supportsStaticESM && name !== '@babel/cli'))) return { profile: bundled, emitsEsm: !becomesCommonJs };
  if (becomesCommonJs || (runsInNode && !supportsStaticESM)) return { profile: NODE_COMMONJS, emitsEsm: false };
  if (runsInNode || /\.m[jt]s$/.test(filename)) return { profile: NODE_ESM, emitsEsm: true };
  // Imports that stay imports need a bundler, unless Node takes the file for an ES module too.
  return { profile: bundled, rival: isDeclaredEsm(filename) ? NODE_ESM : undefined, emitsEsm: true };
}
