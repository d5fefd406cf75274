import { readFileSync } from 'node:fs';
import type { BundlerOptions } from '../../options/types';
import { currentProject } from '../shared/current-project';
import type { GraphHooks, GraphSettings } from './internals';
import { Splitter } from './splitter';
import type { TransformOptions } from './types';

/**
 * Each file is split before Metro looks in its cache, and Metro keys that by the split text. So no entry can go stale,
 * and an edit to a barrel costs only the importers whose text it changes.
 */
export function graphHooks(options: BundlerOptions, settings: GraphSettings): GraphHooks {
  const project = currentProject();
  // The dev server builds a graph for each `import()`.
  const splitter = project.cached(settings.bundler, settings.key, () => new Splitter(project, options, settings));
  const compiled = new Map<string, { source: string | undefined; transformOptions: TransformOptions }>();
  splitter.driver.startBuild();

  return {
    async transformFile(path, transformOptions, given) {
      // Metro gives the text of a `require.context` module itself.
      if (given || transformOptions.type !== 'module') return settings.transformFile(path, transformOptions, given);
      const source = await splitter.sourceOf(path, transformOptions);
      compiled.set(path, { source, transformOptions });
      if (source === undefined) return settings.transformFile(path, transformOptions);
      const result = await settings.transformFile(path, transformOptions, Buffer.from(source));
      // Source maps show the file as it was written. Splitting keeps each statement on its line.
      return { ...result, getSource: () => readFileSync(path) };
    },

    // A skipped barrel is not in the graph, so Metro would take no notice of an edit to it.
    async staleFiles(files) {
      splitter.driver.startBuild();
      const stale: string[] = [];
      for (const path of [...files]) {
        const earlier = compiled.get(path);
        if (!earlier) continue;
        // An error is reported when Metro compiles the file.
        const source = await splitter.sourceOf(path, earlier.transformOptions).catch(() => null);
        if (source !== earlier.source) stale.push(path);
      }
      return stale;
    },
  };
}
