import type { BundlerOptions } from '../../options/types';
import type { OPTIONS } from '../shared/driver';

/** The parts of Metro's configuration that are read. */
export interface MetroConfig {
  projectRoot?: string;
  resolver?: {
    sourceExts?: readonly string[];
    resolverMainFields?: readonly string[];
    nodeModulesPaths?: readonly string[];
    unstable_enablePackageExports?: boolean;
    unstable_conditionNames?: readonly string[];
    unstable_conditionsByPlatform?: Readonly<Record<string, readonly string[] | undefined>>;
  };
  [OPTIONS]?: BundlerOptions;
}

export interface TransformOptions {
  platform?: string | null;
  type: 'module' | 'script' | 'asset';
}

export interface TransformResult {
  dependencies: readonly { name: string }[];
  getSource(): Buffer;
}

/** With `source`, Metro compiles that in place of the file, and keys its cache by it. */
export type TransformFile = (path: string, options: TransformOptions, source?: Buffer) => Promise<TransformResult>;

/** Throws if nothing is found. */
export type ResolveDependency = (importer: string, dependency: { name: string; data: object }) => { filePath: string };
