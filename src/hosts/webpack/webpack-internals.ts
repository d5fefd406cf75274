// All that we use of webpack beyond its documented interface: its module factory, and `resolve` on a loader's context.

import { dirname } from 'node:path';
import type { ImportKind, Resolution } from '../../resolve/resolver-options';
import { withoutQuery } from '../../resolve/specifier-kinds';
import type { Callback, Compiler, LoaderContext, Module } from './compiler';

export interface Question {
  specifier: string;
  importer: string;
  kind: ImportKind;
  isCatchAll: boolean;
}

/** JSON has no undefined, so the answer may be missing. */
export type Answered = Question & { answer?: Resolution };

/** What the plugin does for the loader, for one module. */
export interface Services {
  /** Tells compilations apart. Unset for a file that ends up as text or as an asset. */
  describe(): { buildId?: string; layer: string };
  resolve(question: Question): Promise<Answered>;
  remember(answers: Answered[]): void;
}

// The loader may run in a worker of thread-loader, far from the compiler. Every version of that passes `resolve` on
// to the main process, so the messages travel as requests to it.
const PREFIX = 'on-demand-message:';

export function serve(context: LoaderContext, services: () => Services): void {
  const { resolve } = context;
  context.resolve = (directory, request, callback) => {
    if (!request.startsWith(PREFIX)) return resolve.call(context, directory, request, callback);
    const [name, argument] = JSON.parse(request.slice(PREFIX.length)) as [keyof Services, never];
    new Promise((done) => done(services()[name](argument))).then((result) => callback(null, result), callback);
  };
}

/** Fails if the message does not reach the plugin. */
export function send<Name extends keyof Services>(
  context: LoaderContext,
  name: Name,
  ...args: Parameters<Services[Name]>
): Promise<Awaited<ReturnType<Services[Name]>>> {
  return new Promise((done, fail) =>
    context.resolve('/', PREFIX + JSON.stringify([name, ...args]), (error, result) =>
      error ? fail(error) : done(result as Awaited<ReturnType<Services[Name]>>),
    ),
  );
}

export interface ResolvedRequest {
  path: Resolution;
  fileDependencies?: Iterable<string>;
  missingDependencies?: Iterable<string>;
}

export type RequestResolver = (question: Question, issuer: Module) => Promise<ResolvedRequest>;

type Created = Omit<ResolvedRequest, 'path'> & { module?: Module };

/** External, shared, remote, delegated and ignored modules have no resource. */
function pathOf({ resource, userRequest = '' }: Module = {}): string | false {
  const hasInlineLoaders = userRequest.includes('!') && !resource?.includes('!');
  return resource !== undefined && !resource.includes('?') && !hasInlineLoaders && resource.replace(/\0#/g, '#');
}

/**
 * Has the module factory create the module, without building it. Externals, Module Federation, DLLs and every plugin
 * that replaces or ignores modules act there, so none of them has to be known by name.
 */
export function webpackResolver(compiler: Compiler, factory: object): RequestResolver {
  const Dependency = compiler.webpack?.dependencies?.ModuleDependency ?? compiler.webpack?.Dependency;
  return ({ specifier, importer, kind }, issuer) => {
    const dependency = Object.defineProperties(Dependency ? new Dependency(specifier) : {}, {
      request: { value: specifier, writable: true },
      category: { value: kind === 'require' ? 'commonjs' : 'esm' },
      type: { value: kind === 'require' ? 'cjs require' : 'harmony side effect evaluation' },
    });
    const data = {
      context: dirname(importer),
      contextInfo: { issuer: importer, issuerLayer: issuer.layer ?? null, compiler: compiler.name },
      resolveOptions: withoutQuery(issuer.resource ?? '') === importer ? issuer.resolveOptions : undefined,
      dependencies: [dependency],
    };
    return new Promise((done) =>
      (factory as { create(data: object, callback: Callback<Created | Module>): void }).create(
        data,
        (error, created = {}) => {
          // webpack 4 gives the module itself.
          const result: Created = 'type' in created ? { module: created } : (created as Created);
          done({ ...result, path: error ? undefined : pathOf(result.module) });
        },
      ),
    );
  };
}
