import { dirname, relative, resolve, sep } from 'node:path';
import type { Files } from '../files/files';
import { isRelative } from '../options/paths';
import type { ImportEdge } from '../project/module-graph';
import { isTypeScript } from '../resolve/extensions';

export interface Spelling {
  fullySpecified: boolean;
  /** The host loads the sources themselves, so a path may end in `.ts`. */
  runsInPlace: boolean;
}

export function relativeTo(importer: string, path: string): string {
  const specifier = relative(dirname(importer), path).split(sep).join('/');
  return isRelative(specifier) ? specifier : `./${specifier}`;
}

/**
 * Specifiers, best first, by which another of the project's files can import what `edge` does. The first keeps the
 * spelling of `edge`, which is known to work in this project's tools.
 */
export function relativeSpellings(files: Files, importer: string, edge: ImportEdge, spelling: Spelling): string[] {
  const { source, file } = edge;
  const compiled = file.replace(/\.([cm]?)tsx?$/, '.$1js');
  const full = relativeTo(importer, spelling.runsInPlace ? file : compiled);
  if (!isRelative(source)) {
    const short = relativeTo(importer, file.replace(/\.[jt]sx?$/, ''));
    return [source, spelling.fullySpecified ? full : short, full];
  }
  const path = resolve(dirname(edge.importer), source);
  // Some hosts take ./a.js for a.ts only in an importer that is TypeScript itself.
  const standsForTypeScript = path === compiled && !files.isFile(path) && !isTypeScript(importer);
  const isStricter = spelling.fullySpecified && !files.isDeclaredEsm(edge.importer) && path !== compiled;
  return standsForTypeScript || isStricter ? [full] : [relativeTo(importer, path), full];
}
