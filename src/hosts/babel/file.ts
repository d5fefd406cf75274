import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';

/** The builders of the Babel that runs the plugin. */
export type Types = typeof t;

/** The parts of Babel's `File` that the plugin uses. Its published type lacks some. */
export interface BabelFile {
  ast: t.File;
  code: string;
  path: NodePath<t.Program>;
  opts: { filename?: string | null; cwd?: string | null };
  metadata: Record<string, unknown>;
  get(key: string): unknown;
  buildCodeFrameError(node: { loc?: object } | undefined, message: string, error?: ErrorConstructor): Error;
}

/** `commonjs`, `amd` and so on, if a plugin of this pass compiles imports away. */
export const moduleFormatOf = (file: BabelFile): unknown => file.get('@babel/plugin-transform-modules-*');
