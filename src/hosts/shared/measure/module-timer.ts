import type { Deferral } from '../defer/deferral';
import type { LoadedModule } from './protocol';
import { milliseconds } from './run';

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

/** Adds what `defer` knows. A module with an effect loads even where the modules above it never do. */
export function withDeferral(modules: LoadedModule[], deferral: Deferral | undefined): LoadedModule[] {
  if (!deferral) return modules;
  return modules.map((module) => {
    const through: string[] = [];
    let { importer } = module;
    for (
      let above;
      importer && !through.includes(importer) && (above = deferral.importerOfWaiting(importer));
      importer = above
    )
      through.unshift(importer);
    return {
      ...module,
      importer,
      through: through.length ? through : undefined,
      reason: deferral.why(module.file)?.reason,
    };
  });
}
