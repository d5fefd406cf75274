import { dirname, join } from 'node:path';
import type { Project } from '../../project/project';
import { keyText } from '../../rewriting/uses/expression-text';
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
    return join(this.project.files.packageRootOf(importer) || dirname(importer), 'on-demand-probe.js');
  }

  /** What Metro is left to resolve for the import. Babel's helpers may be among them. */
  of(exportName: string, specifier: string, probe: string, options: TransformOptions): Promise<string[]> {
    const key = `${probe}\0${specifier}\0${exportName}`;
    let answer = this.answers.get(key);
    if (!answer) {
      const code = `import { ${keyText(exportName)} as probe } from ${JSON.stringify(specifier)};\nglobalThis.probe = probe;\n`;
      answer = this.transformFile(probe, options, Buffer.from(code)).then(
        ({ dependencies }) => dependencies.map(({ name }) => name),
        // A macro refuses a use that it does not know.
        () => [],
      );
      this.answers.set(key, answer);
    }
    return answer;
  }
}
