import { milliseconds, type LoadedModule } from './run';

/** Times loads that nest, as `require` calls do. */
export class ModuleTimer {
  readonly modules: LoadedModule[] = [];
  /** For each load under way, the time of those that it has made. */
  private readonly inner: number[] = [];

  get isIdle(): boolean {
    return !this.inner.length;
  }

  time<Result>(file: string, importer: string | undefined, load: () => Result): Result {
    const start = milliseconds();
    this.inner.push(0);
    try {
      return load();
    } finally {
      const time = milliseconds() - start;
      this.modules.push({ file, importer, time: time - (this.inner.pop() ?? 0) });
      if (this.inner.length) this.inner.push((this.inner.pop() ?? 0) + time);
    }
  }
}
