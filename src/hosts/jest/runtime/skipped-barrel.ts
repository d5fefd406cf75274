import type { Unwrap } from '../../../targets/target';
import { isObject, tryResolve, type JestRequire } from './jest-require';
import type { Registry } from './registry';
import type { Sandbox } from './sandbox';
import type { Settings } from './settings';
import type { Split, SplitExport } from './split';

const member = (object: unknown, name: string): unknown => (object as Record<string, unknown>)[name];
const isEsModule = (exports: unknown): boolean => isObject(exports) && Boolean(exports.__esModule);

export function defaultOf(exports: unknown): unknown {
  return isEsModule(exports) ? member(exports, 'default') : exports;
}

function importFrom(exports: unknown, imported: string, unwrap?: Unwrap): unknown {
  // The namespace itself is wanted, which `if-present` is there to recover from the interop helper's copy.
  if (imported === '*') return exports;
  const value = imported === 'default' ? defaultOf(exports) : member(exports, imported);
  if (!unwrap) return value;
  return unwrap === 'if-marked' ? defaultOf(value) : (member(value, 'default') ?? value);
}

/** One file's import of a barrel. It reads each export from its module, unless the test has replaced or changed the barrel. */
export class SkippedBarrel {
  /** False once the barrel has to be loaded after all. */
  isSkipped: boolean;
  private readonly modules = new Map<string, unknown>();
  private readonly registry: Registry;
  private readonly file: string | undefined;
  private loaded?: { exports: unknown };

  constructor(
    private readonly sandbox: Sandbox,
    private readonly require: JestRequire,
    private readonly split: Split,
    private readonly settings: Settings,
  ) {
    this.registry = sandbox.registry(require);
    this.file = tryResolve(require, split.specifier);
    this.isSkipped = sandbox.maySkip(require, split, this.file, settings);
    if (this.file) this.registry.skippedBarrels.add(this.file);
    for (const { skippedBarrels } of split.exports)
      for (const file of skippedBarrels) this.registry.skippedBarrels.add(file);
  }

  /** The barrel's own exports, or its mock. */
  get exports(): unknown {
    const held = this.isSkipped && this.file ? this.registry.held.get(this.file) : undefined;
    return (this.loaded ??= held ?? { exports: this.require(this.split.specifier) }).exports;
  }

  /** Loads one of the split's paths, unless the barrel takes its place. */
  load(path: string, load: () => unknown = () => this.require(path)): unknown {
    if (!this.isSkipped) return this.split.styles.includes(path) && tryResolve(this.require, path) ? load() : undefined;
    const exports = load();
    this.modules.set(path, exports);
    const taken = this.split.exports.filter((one) => one.path === path);
    if (taken.length && !this.isAsDecided(path, exports, taken)) this.isSkipped = false;
    return exports;
  }

  read(wanted: SplitExport): unknown {
    if (this.isSkipped && !(this.registry.held.size && this.hasChanged(wanted)))
      return importFrom(this.modules.get(wanted.path), wanted.imported, wanted.unwrap);
    return importFrom(wanted.isMemberOfDefault ? defaultOf(this.exports) : this.exports, wanted.exportName);
  }

  private hasChanged({ exportName, imported, skippedBarrels }: SplitExport): boolean {
    const { held } = this.registry;
    if (this.file && held.get(this.file)?.hasChanged(exportName)) return true;
    // An inner barrel may know the export by yet another name, so any spy on it counts.
    return skippedBarrels.some((file) => {
      const inner = file === this.file ? undefined : held.get(file);
      return inner && (inner.isSpiedOn || inner.hasChanged(exportName) || inner.hasChanged(imported));
    });
  }

  private isAsDecided(path: string, exports: unknown, taken: readonly SplitExport[]): boolean {
    const file = tryResolve(this.require, path);
    const module = file === undefined ? undefined : this.require.cache[file];
    this.registry.noteLoaded(module);
    if (this.sandbox.mocks.isMocked(file) || this.settings.manualMocks().has(path)) return true;
    // Real modules are in the registry, so this one was automocked, as the barrel would have been.
    if (!module) return this.registry.isIsolated || this.file === undefined;
    // A decision from Jest's cache may be older than an edit that moved the export to another module.
    const lacks = ({ wasRead, imported }: SplitExport): boolean =>
      wasRead && imported !== '*' && imported !== 'default' && !(imported in Object(exports));
    return !(this.split.sources && module.loaded && taken.some(lacks));
  }
}
