import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';

/** The builders of the Babel that runs the plugin. */
export type Types = typeof t;

/** An entry of `plugins` once Babel has loaded it. The list has the presets' plugins too, in the order that they run. */
export interface LoadedPlugin {
  key?: string;
  visitor?: Record<string, unknown>;
  options?: { libraryName?: unknown };
}

/** The parts of Babel's `File` that the plugin uses. Its published type lacks some. */
export interface BabelFile {
  ast: t.File;
  code: string;
  path: NodePath<t.Program>;
  opts: { filename?: string | null; cwd?: string | null; plugins?: readonly LoadedPlugin[] };
  metadata: Record<string, unknown>;
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  buildCodeFrameError(node: { loc?: object } | undefined, message: string, error?: ErrorConstructor): Error;
}

/** `commonjs`, `amd` and so on, if a plugin of this pass compiles imports away. */
export const moduleFormatOf = (file: BabelFile): unknown => file.get('@babel/plugin-transform-modules-*');
