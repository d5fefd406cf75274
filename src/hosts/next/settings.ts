import { join } from 'node:path';
import { escapeRegExp } from '../../options/escape-regexp';
import type { InstalledPackage } from '../shared/installed';
import type { NextConfig } from './types';

/** What a loader has to know of one of Next's builds. It is passed on as JSON. */
export interface NextSettings {
  isServer: boolean;
  /** The module that throws in the place of `server-only` in the browser, or of `client-only` on the server. */
  guardFile?: string;
  /** The sheet that stands for a font of `next/font`. */
  fontSheet?: string;
  /** Regular expressions for the specifiers that Next's compiler knows by name. */
  compiledByName: string[];
}

export const guardOf = (isServer: boolean): string => (isServer ? 'client-only' : 'server-only');

export function settingsOf(config: NextConfig, isServer: boolean, next: InstalledPackage | undefined): NextSettings {
  const { emotion, styledComponents } = config.compiler ?? {};
  const styledSources = [
    ...(typeof emotion === 'object' ? Object.keys(emotion.importMap ?? {}) : []),
    ...(typeof styledComponents === 'object' ? (styledComponents.topLevelImportPaths ?? []) : []),
  ];
  return {
    isServer,
    guardFile: next && join(next.root, 'dist/compiled', guardOf(isServer), isServer ? 'error.js' : 'index.js'),
    fontSheet: next && join(next.root, 'font/google/target.css'),
    compiledByName: [...Object.keys(config.modularizeImports ?? {}), ...styledSources.map(escapeRegExp)],
  };
}
