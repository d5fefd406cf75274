import { dirname } from 'node:path';
import { isDeclaredEsm } from '../library/files/disk';
import { entryOf } from '../library/barrels/entry';
import type { Linking } from '../library/barrels/interop';
import type { Library } from '../library/resolve/library';
import { openLibrary } from '../library/resolve/open';
import { NODE_COMMONJS, NODE_ESM, type Profile } from '../library/resolve/profile';
import type { Rule } from '../options/rule';
import type { CallbackFile } from '../options/types';
import type { Delivery, Host } from './host';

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
  readonly delivery: Delivery | undefined;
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
    let library = rule.auto || rule.verify || wantsFull || host.delivery ? this.open(host.profile) : undefined;
    this.delivery = library?.isInstalledPackage ? host.delivery : undefined;
    if (this.delivery === 'external') library = this.open({ ...NODE_ESM, aliases: host.profile.aliases });
    this.library = library;
    this.linking = this.linkingFor(wantsFull || this.delivery === 'external');
    if (library?.location.manifestPath) this.watchFiles.add(library.location.manifestPath);
  }

  /** For paths found by reading the library, which have to work wherever the importer is strict. */
  get foundLinking(): Linking {
    if (!this.readingLinking) {
      const isStrict = this.library?.profile.nativeEsm || (this.host.emitsEsm && isDeclaredEsm(this.importer.filename));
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
    const { emitsEsm, copiesNamespaces, profile } = this.host;
    return {
      fullySpecified,
      nodeInterop: emitsEsm && isStrict,
      keepsMarked: !emitsEsm && !copiesNamespaces,
      requiresInNode: !emitsEsm && profile === NODE_COMMONJS,
    };
  }

  private open(profile: Profile): Library | undefined {
    return openLibrary(this.rule.libraryName, dirname(this.importer.filename), withOwnResolution(profile, this.rule));
  }
}

function withOwnResolution(profile: Profile, { resolve }: Rule): Profile {
  if (!resolve) return profile;
  const mainFields = resolve.mainFields ?? profile.mainFields;
  return {
    ...profile,
    conditions: resolve.conditions ?? profile.conditions,
    mainFields,
    aliasFields: resolve.mainFields
      ? mainFields.filter((field) => field === 'browser' || field === 'react-native')
      : profile.aliasFields,
    nativeEsm: profile.nativeEsm && !mainFields.includes('module'),
  };
}

/** The file that a host with this profile would load for the library. */
export function entryUnder(profile: Profile, libraryName: string, filename: string): string | undefined {
  const library = openLibrary(libraryName, dirname(filename), profile);
  return library && entryOf(library);
}
