import { builtinModules } from 'node:module';
import { isAbsolute } from 'node:path';

const BUILT_IN = new Set(builtinModules);

export const packageNameOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

export const isPath = (specifier: string): boolean => isRelative(specifier) || isAbsolute(specifier);

export const isWithin = (specifier: string, prefix: string): boolean =>
  specifier === prefix || specifier.startsWith(`${prefix}/`);

/** Whether it names no script on disk: `fs`, `virtual:routes`, `./a.js?raw`, `raw-loader!./a`, `./a.css`. */
export const isBuiltInOrAsset = (specifier: string): boolean =>
  BUILT_IN.has(specifier) ||
  /^\w{2,}:|[?!\0]|\.(css|less|s[ac]ss|styl|json|svg|png|jpe?g|gif|webp|woff2?|html|wasm)$/.test(specifier);
