import { posix } from 'node:path';

export const withSlashes = (path: string): string => path.replace(/\\/g, '/');

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** Joins segments to a specifier. A relative one stays relative: without its `./` it would name a package. */
export function joinSpecifier(base: string, ...segments: string[]): string {
  const joined = posix.join(...[base, ...segments].map(withSlashes));
  return isRelative(withSlashes(base)) && !isRelative(joined) ? `./${joined}` : joined;
}

/** The style that `true` or `"css"` stands for. */
export function styleBeside(modulePath: string, style: true | 'css'): string {
  return style === true ? `${modulePath}/style` : `${modulePath}/style/css`;
}
