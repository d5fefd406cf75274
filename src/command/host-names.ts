/** For each host that the command can answer for: the name that Babel's `caller` has there. */
export const BABEL_CALLERS = {
  webpack: 'babel-loader',
  rspack: 'babel-loader',
  vite: 'vite-plugin-babel',
  vitest: 'vite-plugin-babel',
  rollup: '@rollup/plugin-babel',
  esbuild: 'esbuild-plugin-babel',
  jest: 'babel-jest',
  metro: 'metro',
  node: '@babel/register',
} as const;

export type HostName = keyof typeof BABEL_CALLERS;

export const HOST_NAMES = Object.keys(BABEL_CALLERS) as HostName[];

export const callerFor = ({ caller, host }: { caller?: string; host?: HostName }): string =>
  caller ?? BABEL_CALLERS[host ?? 'webpack'];

export function hostOfCaller(caller: string): HostName {
  if (/^@babel\/(register|node|cli)$/.test(caller)) return 'node';
  return HOST_NAMES.find((host) => caller.includes(host)) ?? 'webpack';
}

export const defaultEnvFor = (host: HostName | undefined): string =>
  host === 'jest' || host === 'vitest' ? 'test' : 'development';

export const HOST_TITLES: Record<HostName, string> = {
  webpack: 'webpack',
  rspack: 'Rspack',
  vite: 'Vite',
  vitest: 'Vitest',
  rollup: 'Rollup',
  esbuild: 'esbuild',
  jest: 'Jest',
  metro: 'Metro',
  node: 'Node',
};
