import { dirname } from 'node:path';
import type { Callback, Compiler, Module } from './compiler';
import type { Question } from './messages';

export interface ResolvedRequest {
  /** A path; false for anything but a plain file; undefined if nothing was found. */
  path: string | false | undefined;
  fileDependencies?: Iterable<string>;
  missingDependencies?: Iterable<string>;
}

export type Resolver = (question: Question, issuer: Module) => Promise<ResolvedRequest>;

type Created = Omit<ResolvedRequest, 'path'> & { module?: Module };

interface Factory {
  /** webpack 4 gives the module itself. */
  create(data: object, callback: Callback<Created | Module>): void;
}

/** External, shared, remote, delegated and ignored modules have no resource. */
function pathOf(module: Module | undefined): string | false {
  const { resource, userRequest = '' } = module ?? {};
  const hasInlineLoaders = userRequest.includes('!') && !resource?.includes('!');
  return resource !== undefined && !resource.includes('?') && !hasInlineLoaders && resource.replace(/\0#/g, '#');
}

/**
 * Has webpack's module factory create the module, without building it. Externals, Module Federation, DLLs and every
 * plugin that replaces or ignores modules act there, so none of them has to be known by name.
 */
export function webpackResolver(compiler: Compiler, factory: object): Resolver {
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
      resolveOptions: issuer.resource?.replace(/\?.*$/, '') === importer ? issuer.resolveOptions : undefined,
      dependencies: [dependency],
    };
    return new Promise((done) =>
      (factory as Factory).create(data, (error, created = {}) => {
        const result: Created = 'type' in created ? { module: created } : (created as Created);
        const { fileDependencies, missingDependencies } = result;
        done({ path: error ? undefined : pathOf(result.module), fileDependencies, missingDependencies });
      }),
    );
  };
}
