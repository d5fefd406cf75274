import { describeEsbuild } from '../hosts/esbuild/describe';
import { describeJest } from '../hosts/jest/describe';
import { describeMetro } from '../hosts/metro/describe';
import { describeNext } from '../hosts/next/describe';
import { describeNode } from '../hosts/node/describe';
import { describeRollup } from '../hosts/rollup/describe';
import { describeVite, describeVitest } from '../hosts/vite/describe';
import { describeWebpack } from '../hosts/webpack/describe';

/** The hosts that the command answers for. `caller` is the name that Babel is given there. */
export const HOSTS = {
  webpack: { title: 'webpack', caller: 'babel-loader', describe: describeWebpack },
  rspack: { title: 'Rspack', caller: 'babel-loader', describe: describeWebpack },
  vite: { title: 'Vite', caller: 'vite-plugin-babel', describe: describeVite },
  vitest: { title: 'Vitest', caller: 'vite-plugin-babel', describe: describeVitest },
  rollup: { title: 'Rollup', caller: '@rollup/plugin-babel', describe: describeRollup },
  esbuild: { title: 'esbuild', caller: 'esbuild-plugin-babel', describe: describeEsbuild },
  next: {
    title: "Next's build for the browser",
    caller: 'next-babel-turbo-loader',
    describe: (config: unknown) => describeNext(describeWebpack(config)),
  },
  jest: { title: 'Jest', caller: 'babel-jest', describe: describeJest },
  metro: { title: 'Metro', caller: 'metro', describe: describeMetro },
  node: { title: 'Node', caller: '@babel/register', describe: describeNode },
};

export type HostName = keyof typeof HOSTS;

export const HOST_NAMES = Object.keys(HOSTS) as HostName[];

export const callerFor = ({ caller, host }: { caller?: string; host?: HostName }): string =>
  caller ?? HOSTS[host ?? 'webpack'].caller;

export function hostOfCaller(caller: string): HostName {
  if (/^@babel\/(register|node|cli)$/.test(caller)) return 'node';
  return HOST_NAMES.find((host) => caller.includes(host)) ?? 'webpack';
}

export const defaultEnvFor = (host: HostName | undefined): string =>
  host === 'jest' || host === 'vitest' ? 'test' : 'development';
