import { milliseconds, type LoadedModule } from './run';

/** Times loads that nest, as `require` calls do. */
export class ModuleTimer {
  readonly modules: LoadedModule[] = [];
  /** The loads under way, each with the time of those that it has made. */
  private readonly loading: { file: string; inner: number }[] = [];

  get isIdle(): boolean {
    return !this.loading.length;
  }

  time<Result>(file: string, importer: string | undefined, load: () => Result): Result {
    const [start, outer, own] = [milliseconds(), this.loading[this.loading.length - 1], { file, inner: 0 }];
    this.loading.push(own);
    try {
      return load();
    } finally {
      const time = milliseconds() - start;
      this.loading.pop();
      // Node gives no parent to a module that it has already read for an ES module's sake.
      this.modules.push({ file, importer: importer ?? outer?.file, time: time - own.inner });
      if (outer) outer.inner += time;
    }
  }
}
