import { isAbsolute } from 'node:path';
import type { Split, SplitExport } from '../../../deciding/split';
import { defaultOf, importFrom, isEsModule } from '../barrel-namespace';
import { isObject } from '../is-object';
import { registeredModule, tryResolve, type JestRequire } from './internals';
import type { Registry } from './registry';
import type { Sandbox } from './sandbox';
import type { Settings } from './settings';

/** One file's import of a barrel. It reads each export from its module, unless the test has replaced or changed the barrel. */
export class SkippedBarrel {
  /** False once the barrel has to be loaded after all. */
  isSkipped: boolean;
  private readonly modules = new Map<string, unknown>();
  private readonly copies = new Map<SplitExport, unknown>();
  private readonly registry: Registry;
  private readonly file: string | undefined;
  private readonly mockChanges: number;
  private loaded?: { exports: unknown };

  constructor(
    private readonly sandbox: Sandbox,
    private readonly require: JestRequire,
    private readonly filename: string,
    private readonly split: Split,
    private readonly settings: Settings,
  ) {
    this.registry = sandbox.registry(require, filename);
    this.file = tryResolve(require, split.specifier);
    this.isSkipped = !this.hasLoadedBefore() && sandbox.maySkip(require, split, this.file, settings);
    if (this.file) this.registry.skippedBarrels.add(this.file);
    for (const { followed } of split.exports)
      for (const { importer } of followed) this.registry.skippedBarrels.add(importer);
    for (const barrel of split.copyingBarrels) this.registry.noteCopying(barrel);
    this.mockChanges = sandbox.mocks.changes;
  }

  /** Whether a `require` of the barrel would still give what it gave when this was made. */
  get isCurrent(): boolean {
    const { sandbox } = this;
    return (
      this.mockChanges === sandbox.mocks.changes && this.registry === sandbox.registry(this.require, this.filename)
    );
  }

  /** The barrel's own exports, or its mock. */
  get exports(): unknown {
    const held = this.isSkipped && this.file ? this.registry.held.get(this.file) : undefined;
    return (this.loaded ??= held ?? { exports: this.loadBarrel() }).exports;
  }

  /** Loads one of the split's paths, unless the barrel stands in. Another Babel plugin may have respelled the path. */
  load(path: string, spelling = path): unknown {
    const load = (): unknown => this.require(spelling);
    if (!this.isSkipped)
      return this.split.styles.includes(path) && tryResolve(this.require, spelling) ? load() : undefined;
    const exports = load();
    this.modules.set(path, exports);
    const taken = this.split.exports.filter((one) => one.path === path);
    if (taken.length && !this.isAsDecided(spelling)) this.isSkipped = false;
    for (const wanted of taken) this.takeCopy(wanted, exports);
    return exports;
  }

  readsFromModule(wanted: SplitExport): boolean {
    return this.isSkipped && !(this.registry.held.size && this.hasChanged(wanted));
  }

  read(wanted: SplitExport): unknown {
    if (!this.readsFromModule(wanted))
      return importFrom(wanted.isMemberOfDefault ? defaultOf(this.exports) : this.exports, wanted.exportName);
    if (this.copies.has(wanted)) return this.copies.get(wanted);
    return importFrom(this.modules.get(wanted.path), wanted.imported, wanted.unwrap);
  }

  /** Then skipping it saves nothing, and the code that loaded it may have changed it: `Object.assign(kit, patches)`. */
  private hasLoadedBefore(): boolean {
    const { exports } = this.split;
    // A path that the options spell need not give what the barrel does.
    if (this.registry.isIsolated || !exports.length || !exports.every(({ wasRead }) => wasRead)) return false;
    return Boolean(registeredModule(this.require, this.file)?.loaded);
  }

  /** A write to the stand-in, as by `this.count++` in a method, goes to the barrel, and later reads have to see it. */
  private loadBarrel(): unknown {
    const { require, file } = this;
    const exports = require(this.split.specifier);
    if (file && registeredModule(require, file)?.exports === exports && this.registry.isCurrent(require))
      this.registry.hold(file, exports);
    return exports;
  }

  /** After `exports.get = users.get` in the barrel, its importers do not see `jest.spyOn(users, 'get')`. */
  private takeCopy(wanted: SplitExport, exports: unknown): void {
    const { copy, file, imported, unwrap } = wanted;
    if (!copy || file === undefined || imported === '*' || !isObject(exports)) return;
    const barrel = registeredModule(this.require, copy.barrel);
    if (barrel?.loaded) this.copies.set(wanted, importFrom(barrel.exports, copy.name));
    // In an import cycle, the module may not have set its exports yet.
    else if (registeredModule(this.require, file)?.loaded !== false) {
      const isPlainDefault = imported === 'default' && !isEsModule(exports) && !unwrap;
      const copied = isPlainDefault ? exports : this.registry.copiedBy(copy.barrel, file, exports);
      this.copies.set(wanted, importFrom(copied, imported, unwrap));
    }
  }

  private hasChanged({ exportName, imported, followed }: SplitExport): boolean {
    const { held } = this.registry;
    if (this.file && held.get(this.file)?.hasChanged(exportName)) return true;
    // An inner barrel may know the export by yet another name, so any spy on it counts.
    return followed.some(({ importer: file }) => {
      const inner = file === this.file ? undefined : held.get(file);
      return inner && (inner.isSpiedOn || inner.hasChanged(exportName) || inner.hasChanged(imported));
    });
  }

  private isAsDecided(path: string): boolean {
    const file = tryResolve(this.require, path);
    const module = registeredModule(this.require, file);
    this.registry.noteLoaded(module);
    if (this.sandbox.mocks.isMocked(file) || (!module && this.sandbox.hasManualMock(path, this.settings))) return true;
    // A real module is in the registry, unless it is built in. One that is missing was automocked, so automock is on,
    // and the barrel's own automock has to be used.
    return (
      module !== undefined ||
      (file !== undefined && !isAbsolute(file)) ||
      this.registry.isIsolated ||
      this.file === undefined
    );
  }
}
