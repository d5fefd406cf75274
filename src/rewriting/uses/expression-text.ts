import type { Unwrap } from '../../deciding/target';

const isPlainName = (name: string): boolean =>
  /^[a-z$_][\w$]*$/i.test(name) || /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
export const keyText = (name: string): string => (isPlainName(name) ? name : JSON.stringify(name));
export const memberText = (object: string, name: string): string =>
  isPlainName(name) ? `${object}.${name}` : `${object}[${JSON.stringify(name)}]`;

/** The expression that takes a value out of what a module yields. */
export const UNWRAPPED: Record<Unwrap, (module: string) => string> = {
  always: (module) => `${module}.default`,
  'if-present': (module) => `${module}.default || ${module}`,
  'if-marked': (module) => `${module} && ${module}.__esModule ? ${module}.default : ${module}`,
};
