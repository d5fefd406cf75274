import { DiagnosticError } from '../../../diagnostics/diagnostic';
import type { BundlerOptions } from '../../../options/types';
import type { NextSettings } from '../settings';
import type { UserRule } from './user-rules';

/** The loader runs in a process of its own, and Turbopack keys its cache by these. */
export interface TurbopackOptions {
  options: BundlerOptions;
  settings: NextSettings;
  userRules: UserRule[];
  extensions?: string[];
  /** Files may change while the loader's process lives. */
  watches: boolean;
  /** Differs between our builds, and with `ON_DEMAND=off`. */
  buildId: string;
}

export const hasFunction = (value: unknown): boolean =>
  typeof value === 'function' || (typeof value === 'object' && Object.values(value ?? {}).some(hasFunction));

export const functionInOptions = (): DiagnosticError =>
  new DiagnosticError({
    code: 'callback-lost',
    message: 'Turbopack cannot pass a function in the options to its loaders.',
    hint: 'Give "customName" and "customStyleName" as templates, or as paths of modules. Use "customStyleName" for a function in "style".',
  });
