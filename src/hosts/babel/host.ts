import { bundlerResolverOptions, metroResolverOptions, NODE_COMMONJS, NODE_ESM, type Host } from '../../targets/host';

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

function describeHost(
  { name = '', supportsStaticESM, target = '', platform }: Caller,
  isEsmByName: boolean,
  becomesCommonJs: boolean,
): Host {
  if (name === 'metro') return { resolverOptions: metroResolverOptions(platform), emitsEsm: false };
  const runsInNode = RUNS_IN_NODE.test(name);
  const bundled = bundlerResolverOptions(/node|electron-main/.test(target) ? 'node' : 'browser', [
    becomesCommonJs ? 'require' : 'import',
  ]);
  if (!runsInNode && (BUNDLES.test(name) || (supportsStaticESM && name !== '@babel/cli')))
    return { resolverOptions: bundled, emitsEsm: !becomesCommonJs };
  if (becomesCommonJs || (runsInNode && !supportsStaticESM)) return { resolverOptions: NODE_COMMONJS, emitsEsm: false };
  if (runsInNode || isEsmByName) return { resolverOptions: NODE_ESM, emitsEsm: true };
  // Imports that stay imports need a bundler, unless Node takes the file for an ES module too.
  return { resolverOptions: bundled, mayBeNode: true, emitsEsm: true };
}

const hosts = new WeakMap<Caller, Host[]>();

/** How the file's imports will be loaded. `becomesCommonJs`: a plugin in this pass turns them into `require` calls. */
export function hostOf(caller: Caller, filename: string, becomesCommonJs: boolean): Host {
  const isEsmByName = /\.m[jt]s$/.test(filename);
  const known = hosts.get(caller) ?? [];
  hosts.set(caller, known);
  return (known[2 * Number(isEsmByName) + Number(becomesCommonJs)] ??= describeHost(
    caller,
    isEsmByName,
    becomesCommonJs,
  ));
}
