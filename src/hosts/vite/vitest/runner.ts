import { isBarrel } from '../../../deciding/barrels/entry';
import { isInstalled } from '../../../files/paths';
import type { Reads } from '../../../files/tracker';
import { withSlashes } from '../../../options/paths';
import type { Project } from '../../../project/project';
import { isScript } from '../../../resolve/extensions';
import { withoutQuery } from '../../../resolve/specifier-kinds';
import { transformScript, type Transformed } from '../../../rewriting/text/transform';
import type { PluginContext } from '../../shared/rollup-api/context';
import type { Task } from '../../shared/rollup-api/hooks';
import type { ViteEnvironment } from '../environment';
import type { Settings, ViteConfig } from '../types';
import { VitestFreshness } from './freshness';
import { reexportCode, switchCode, withSwitches, type SwitchedImport } from './mock-switch';
import { VitestSession } from './session';

/** What the passes over one module have found. */
interface Findings {
  dependencies: Set<string>;
  /** The imports that stay on a barrel because of a mock in a test file. */
  switchable: Set<string>;
  isEdited: boolean;
  reads: Reads[];
}

const isOwnBarrel = (project: Project, path: string, { resolverOptions }: ViteEnvironment): boolean =>
  isScript(path) &&
  !isInstalled(path) &&
  project.files.isFile(path) &&
  isBarrel(project.graphFor(resolverOptions), path);

/** What the plugin does differently under Vitest. */
export class VitestRunner {
  readonly session: VitestSession;
  readonly freshness: VitestFreshness;
  private readonly findings = new Map<string, Findings>();

  constructor(
    private readonly project: Project,
    config: ViteConfig,
    private readonly settings: Settings,
  ) {
    this.session = new VitestSession(project, config);
    this.freshness = new VitestFreshness(this.session, settings.options, settings.transforms);
  }

  async run(task: Task, environment: ViteEnvironment): Promise<Transformed> {
    const findings = this.findingsFor(environment, task.id);
    const hostFor = await this.session.hostsKeeping(environment.current(), (_tests, specifier) => {
      findings.switchable.add(specifier);
      return true;
    });
    const result = await task.split(hostFor);
    findings.reads.push(result.reads);
    for (const path of result.dependencies.files) findings.dependencies.add(path);
    findings.isEdited ||= result.edit !== undefined;
    return { ...result, warnings: [...result.warnings, ...this.session.warnings] };
  }

  async load(switched: SwitchedImport, id: string, environment: ViteEnvironment): Promise<string> {
    const mockingTests = new Set<string>();
    const hostFor = await this.session.hostsKeeping(environment.current(), (tests) => {
      for (const file of tests) mockingTests.add(withSlashes(file));
      return false;
    });
    const script = { code: reexportCode(switched), filename: withoutQuery(switched.importer), language: 'js' } as const;
    const { edit, dependencies, reads } = await transformScript(this.project, script, this.settings.rules, (one) =>
      hostFor(one, script.filename),
    );
    const findings = this.findingsFor(environment, id);
    findings.reads.push(reads);
    for (const path of dependencies.files) findings.dependencies.add(path);
    findings.isEdited = true;
    const code = edit?.code ?? script.code;
    return switched.part === 'split' ? code : switchCode(switched, [...mockingTests].sort(), code);
  }

  /** Runs for every module, after both passes. */
  finish(
    context: PluginContext,
    code: string,
    id: string,
    environment: ViteEnvironment,
  ): { code: string; map: object | null } | undefined {
    const { dependencies, switchable, isEdited, reads } = this.findingsFor(environment, id);
    this.findings.delete(`${environment.name}:${id}`);
    this.freshness.noteTransform(environment.name, id, isEdited, reads);

    // Vitest reruns the tests that reach a changed file in the module graph, so skipped barrels have to be in it.
    const barrels = [...dependencies].filter((path) => isOwnBarrel(this.project, path, environment)).map(withSlashes);
    for (const path of barrels) context.addWatchFile(path);
    const edit = switchable.size ? withSwitches(code, id, switchable) : undefined;
    if (!this.freshness.selectsByImports || !barrels.length) return edit;
    const imports = barrels.map((path) => `import(${JSON.stringify(path)})`).join(', ');
    return { code: `${edit?.code ?? code}\n;() => [${imports}];\n`, map: edit?.map ?? null };
  }

  private findingsFor({ name }: ViteEnvironment, id: string): Findings {
    const findings = this.findings.get(`${name}:${id}`) ?? {
      dependencies: new Set(),
      switchable: new Set(),
      isEdited: false,
      reads: [],
    };
    this.findings.set(`${name}:${id}`, findings);
    return findings;
  }
}
