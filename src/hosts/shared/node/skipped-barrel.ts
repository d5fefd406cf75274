import type { Split, SplitExport } from '../../../deciding/split';
import { defaultOf, importFrom } from '../barrel-namespace';
import { nodeModule, type CommonJsModule } from './internals';

/** One module's `require` of a barrel. Names come from their own modules until something loads the barrel after all. */
export class SkippedBarrel {
  private readonly modules = new Map<string, unknown>();
  private readonly copies = new Map<SplitExport, unknown>();
  private real?: { exports: unknown };

  constructor(
    readonly split: Split,
    private readonly load: () => unknown,
  ) {}

  get exports(): unknown {
    return (this.real ??= { exports: this.load() }).exports;
  }

  loadModules(parent: CommonJsModule): void {
    for (const path of this.split.paths) this.modules.set(path, parent.require(path));
    // After `exports.get = users.get`, the barrel keeps the value that it found. In a cycle there is none yet.
    for (const wanted of this.split.exports)
      if (wanted.copy && nodeModule._cache[wanted.file ?? '']?.loaded) this.copies.set(wanted, this.fromModule(wanted));
  }

  /** A test that has loaded the barrel, or one behind it, may have replaced the member. */
  read(wanted: SplitExport): unknown {
    if (!this.real && !nodeModule._cache[this.split.barrel ?? '']?.loaded) {
      const value = this.copies.has(wanted) ? this.copies.get(wanted) : this.fromModule(wanted);
      if (!wanted.followed.some(({ importer }) => hasOther(importer, wanted, value))) return value;
    }
    return importFrom(wanted.isMemberOfDefault ? defaultOf(this.exports) : this.exports, wanted.exportName);
  }

  private fromModule({ path, imported, unwrap }: SplitExport): unknown {
    return importFrom(this.modules.get(path), imported, unwrap);
  }
}

function hasOther(barrel: string, { exportName, imported }: SplitExport, value: unknown): boolean {
  const module = nodeModule._cache[barrel];
  if (!module?.loaded) return false;
  const exports = Object(module.exports) as Record<string, unknown>;
  const names = [exportName, imported].filter((name) => name in exports);
  return names.length > 0 && names.every((name) => exports[name] !== value);
}
