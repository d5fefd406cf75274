// Node's loader, as far as we use it. `registerHooks` cannot give a `require` call another value, nor does it see what
// tsx or @babel/register compile, so CommonJS goes through the same private methods that those tools wrap.
import Module from 'node:module';

export interface CommonJsModule {
  id: string;
  filename: string;
  exports: unknown;
  loaded: boolean;
  require(specifier: string): unknown;
}

export interface ResolveContext {
  parentURL?: string;
  conditions: Iterable<string>;
}

export interface Resolved {
  url: string;
  shortCircuit?: boolean;
}

export type NextResolve = (specifier: string, context: ResolveContext) => Resolved;
export type ResolveHook = (specifier: string, context: ResolveContext, next: NextResolve) => Resolved;

export interface NodeModule {
  registerHooks?(hooks: { resolve: ResolveHook }): unknown;
  _cache: Record<string, CommonJsModule | undefined>;
  _load(specifier: string, parent?: CommonJsModule | null, ...rest: unknown[]): unknown;
  prototype: {
    require: CommonJsModule['require'];
    _compile(this: CommonJsModule, text: string, filename: string, ...rest: unknown[]): unknown;
  };
}

export const nodeModule = Module as unknown as NodeModule;

/** `node --watch` watches the files that its child reports, which are otherwise only those that load. */
export function reportToWatchMode(files: readonly string[]): void {
  if (process.env.WATCH_REPORT_DEPENDENCIES && process.connected) process.send?.({ 'watch:require': files });
}
