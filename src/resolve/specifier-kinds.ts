import { builtinModules } from 'node:module';
import { isAbsolute } from 'node:path';
import { isRelative } from '../options/paths';
import { isStyleSheet } from './extensions';

const BUILT_IN = new Set(builtinModules);

export const packageNameOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

export const isPath = (specifier: string): boolean => isRelative(specifier) || isAbsolute(specifier);

export const isWithin = (specifier: string, prefix: string): boolean =>
  specifier === prefix || specifier.startsWith(`${prefix}/`);

export const isBuiltIn = (specifier: string): boolean => specifier.startsWith('node:') || BUILT_IN.has(specifier);

/** `node:fs`, `virtual:routes`, `./a.js?raw`, `raw-loader!./a`. */
export const isVirtual = (specifier: string): boolean => /^\w{2,}:|[?!\0]/.test(specifier);

/** By the name alone. The resolver's method of this name also looks at the disk. */
export const isBuiltInOrAsset = (specifier: string): boolean =>
  isBuiltIn(specifier) ||
  isVirtual(specifier) ||
  isStyleSheet(specifier) ||
  /\.(json|svg|png|jpe?g|gif|webp|woff2?|html|wasm)$/.test(specifier);

export const withoutQuery = (id: string): string => id.replace(/\?.*$/s, '');
