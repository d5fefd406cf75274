import { dirname } from 'node:path';
import { isDeclaredEsm } from '../library/files/disk';
import { entryOf } from '../library/barrels/entry';
import type { Linking } from '../library/barrels/interop';
import type { Library } from '../library/resolve/library';
import { openLibrary } from '../library/resolve/open';
import { NODE_COMMONJS, NODE_ESM, type ResolverOptions } from '../library/resolve/resolver-options';
import type { Rule } from '../options/rule';
import type { CallbackFile } from '../options/types';
import type { PackageLoading, Host } from './host';

export interface Importer {
  /** Absolute. */
  filename: string;
  /** What the options' callbacks receive. */
  file: CallbackFile;
}

/** What every decision for one rule in one file starts from. */
export class Context {
  /** Unset when the library is not installed, or when nothing asks for it to be read. */
  readonly library: Library | undefined;
  readonly packageLoading: PackageLoading | undefined;
  /** The files that the decisions so far rest on. */
  readonly watchFiles = new Set<string>();
  /** For paths that the configuration spells. */
  readonly linking: Linking;
  private readingLinking?: Linking;

  constructor(
    readonly rule: Rule,
    readonly importer: Importer,
    readonly host: Host,
  ) {
    const wantsFull = rule.fullySpecified ?? /\.m[jt]s$/.test(importer.filename);
    let library =
      rule.auto || rule.verify || wantsFull || host.packageLoading ? this.open(host.resolverOptions) : undefined;
    this.packageLoading = library?.isInstalledPackage ? host.packageLoading : undefined;
    if (this.packageLoading === 'external') library = this.open({ ...NODE_ESM, aliases: host.resolverOptions.aliases });
    this.library = library;
    this.linking = this.linkingFor(wantsFull || this.packageLoading === 'external');
    if (library?.location.manifestPath) this.watchFiles.add(library.location.manifestPath);
  }

  /** For paths found by reading the library, which have to work wherever the importer is strict. */
  get foundLinking(): Linking {
    if (!this.readingLinking) {
      const isStrict =
        this.library?.resolverOptions.nativeEsm || (this.host.emitsEsm && isDeclaredEsm(this.importer.filename));
      const fullySpecified = this.linking.fullySpecified || (this.rule.fullySpecified ?? isStrict);
      this.readingLinking = this.linkingFor(fullySpecified, fullySpecified || isStrict);
    }
    return this.readingLinking;
  }

  get rivalLibrary(): Library | undefined {
    return this.host.mayBeNode && !this.rule.resolve && isDeclaredEsm(this.importer.filename)
      ? this.open(NODE_ESM)
      : undefined;
  }

  private linkingFor(fullySpecified: boolean, isStrict = fullySpecified): Linking {
    const { emitsEsm, copiesNamespaces, resolverOptions } = this.host;
    return {
      fullySpecified,
      nodeInterop: emitsEsm && isStrict,
      keepsMarked: !emitsEsm && !copiesNamespaces,
      requiresInNode: !emitsEsm && resolverOptions === NODE_COMMONJS,
    };
  }

  private open(resolverOptions: ResolverOptions): Library | undefined {
    return openLibrary(
      this.rule.libraryName,
      dirname(this.importer.filename),
      withOwnResolution(resolverOptions, this.rule),
    );
  }
}

function withOwnResolution(resolverOptions: ResolverOptions, { resolve }: Rule): ResolverOptions {
  if (!resolve) return resolverOptions;
  const mainFields = resolve.mainFields ?? resolverOptions.mainFields;
  return {
    ...resolverOptions,
    conditions: resolve.conditions ?? resolverOptions.conditions,
    mainFields,
    aliasFields: resolve.mainFields
      ? mainFields.filter((field) => field === 'browser' || field === 'react-native')
      : resolverOptions.aliasFields,
    nativeEsm: resolverOptions.nativeEsm && !mainFields.includes('module'),
  };
}

/** The file that a host with this resolverOptions would load for the library. */
export function entryUnder(
  resolverOptions: ResolverOptions,
  libraryName: string,
  filename: string,
): string | undefined {
  const library = openLibrary(libraryName, dirname(filename), resolverOptions);
  return library && entryOf(library);
}
