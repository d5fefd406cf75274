import { join } from 'node:path';
import type { Project } from '../../project/project';
import type { TransformFile, TransformOptions } from './types';

/**
 * We split a file before Babel sees it, but a Babel plugin may take an import for a macro, or point it elsewhere. So a
 * file with that import alone goes through the project's transformer, once for each package that has such an import.
 */
export class CompiledSpecifiers {
  private readonly answers = new Map<string, Promise<string[]>>();

  constructor(
    private readonly project: Project,
    private readonly transformFile: TransformFile,
  ) {}

  /** The path of that file. It is not on disk. */
  probeFor(importer: string): string {
    return join(this.project.files.packageRootOf(importer) || join(importer, '..'), 'on-demand-probe.js');
  }

  /** What Metro is left to resolve for an import of `specifier`, from `probeFor(importer)`. Babel's helpers may be among them. */
  of(specifier: string, importer: string, options: TransformOptions): Promise<string[]> {
    const probe = this.probeFor(importer);
    const key = `${probe}\0${specifier}`;
    let answer = this.answers.get(key);
    if (!answer) {
      const code = `import { probe } from ${JSON.stringify(specifier)};\nglobalThis.probe = probe;\n`;
      answer = this.transformFile(probe, options, Buffer.from(code)).then(
        ({ dependencies }) => dependencies.map(({ name }) => name),
        // A macro refuses a name that it does not know.
        () => [],
      );
      this.answers.set(key, answer);
    }
    return answer;
  }
}
