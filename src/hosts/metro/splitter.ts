import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import type { Host } from '../../deciding/host';
import { DiagnosticError, placeOf, type Position } from '../../diagnostics/diagnostic';
import type { LibraryReport } from '../../diagnostics/report';
import { isInstalled } from '../../files/paths';
import { configureBundler } from '../../options/bundler-options';
import type { BundlerOptions } from '../../options/types';
import type { ModuleGraph } from '../../project/module-graph';
import type { Project } from '../../project/project';
import { ifReadable } from '../../project/records';
import { SCRIPT } from '../../resolve/extensions';
import { isPath } from '../../resolve/specifier-kinds';
import { languageOf } from '../../rewriting/text/parse';
import { fileSelector } from '../../rewriting/text/selection';
import { Deciders } from '../../rewriting/uses/deciders';
import { Driver } from '../shared/driver';
import { CompiledSpecifiers } from './compiled-specifiers';
import { askMetro, hostFor } from './host';
import type { GraphSettings } from './internals';
import type { TransformOptions } from './types';

const isRewritten = ({ exports }: LibraryReport): boolean =>
  exports.some(({ module, styles }) => module || styles.length);

/** Splits files for one platform, in Metro's main process. */
export class Splitter {
  readonly driver: Driver;
  private readonly root: string;
  private readonly isSelected: (file: string) => boolean;
  private readonly host: Host;
  private readonly graph: ModuleGraph;
  private readonly compiled: CompiledSpecifiers;

  constructor(
    private readonly project: Project,
    options: BundlerOptions,
    private readonly settings: GraphSettings,
  ) {
    this.root = settings.config.projectRoot ?? process.cwd();
    const { rules, warnings } = configureBundler(options, this.root);
    for (const warning of warnings) project.warnOnce(warning);
    // Metro compiles dependencies too, so node_modules is not left out.
    const selects = fileSelector({ include: options.include, exclude: options.exclude ?? [] }, this.root);
    this.isSelected = (file) => SCRIPT.test(file) && isAbsolute(file) && selects(file);
    this.driver = new Driver(project, rules);
    this.host = hostFor(project, settings, this.isSelected);
    this.graph = project.graphFor(this.host.resolution.options);
    this.compiled = new CompiledSpecifiers(project, settings.transformFile);
  }

  /** The text that Metro is to compile, or undefined if that is the file's own. */
  async sourceOf(filename: string, options: TransformOptions): Promise<string | undefined> {
    const hasRule = this.hasRuleFor(filename);
    this.project.store.save();
    if (!hasRule) return undefined;
    const script = { filename, code: readFileSync(filename, 'utf8'), language: languageOf(filename) };
    const leftToBabel = new Set<string>();
    for (;;) {
      const { edit, warnings, report } = await this.driver
        .split(script, (specifier) => (leftToBabel.has(specifier) ? undefined : this.host))
        .catch((error: unknown) => {
          if (error instanceof DiagnosticError)
            error.message = this.locationOf(filename, error.diagnostic.position) + error.message;
          throw error;
        });
      const { size } = leftToBabel;
      for (const library of report.libraries.filter(isRewritten))
        if (!(await this.survivesBabel(library, filename, options))) leftToBabel.add(library.libraryName);
      if (leftToBabel.size > size) continue;
      for (const warning of warnings) this.project.warnOnce(warning, this.locationOf(filename, warning.position));
      return edit?.code;
    }
  }

  /** Most files have nothing to split. Their stored imports tell so, without a parse or even a read. */
  private hasRuleFor(filename: string): boolean {
    const { project, driver, host } = this;
    return this.graph.remember(`has rule\0${filename}`, () => {
      if (!this.isSelected(filename)) return false;
      const importer = { project, filename, file: { opts: { filename } }, rules: driver.rules, mayRespell: true };
      const deciders = new Deciders(importer, () => host);
      const imports = ifReadable(() => project.records.importsOf(filename)) ?? [];
      return imports.some(({ source }) => deciders.get(source));
    });
  }

  /** Whether the import still leads to the barrel that we read, once Babel has compiled it. */
  private async survivesBabel(library: LibraryReport, importer: string, options: TransformOptions): Promise<boolean> {
    const { project, settings, compiled } = this;
    const { libraryName: specifier, exports } = library;
    if (isPath(specifier)) return true;
    const barrel = this.graph.resolver.resolve(specifier, dirname(importer));
    const probe = compiled.probeFor(importer);
    const leadsToBarrel = (source: string): boolean =>
      Boolean(barrel) && askMetro(project, settings.resolveApart, source, probe) === barrel;
    // A plugin may replace only some names of a package, such as `View`. An alias holds for all names alike.
    const names = barrel && !isInstalled(barrel) ? ['probe'] : exports.map(({ name }) => name);
    const answers = await Promise.all(names.map((name) => compiled.of(name, specifier, probe, options)));
    return answers.every((sources) => sources.includes(specifier) || sources.some(leadsToBarrel));
  }

  private locationOf(filename: string, position: Position | undefined): string {
    return `${placeOf(relative(this.root, filename), position)}: `;
  }
}
