import type { HostResolution } from '../../deciding/host';
import type { Rule } from '../../options/rule';
import type { Project } from '../../project/project';
import type { Resolution } from '../../resolve/resolver-options';
import { transformScript, type AsyncHost, type Script, type Transformed } from '../../rewriting/text/transform';

type HostOf = Parameters<typeof transformScript>[3];
type Question = Parameters<NonNullable<HostResolution['resolve']>>;

/** What a host was for one specifier, without its resolver, which would keep a whole build in memory. */
interface HostRecord {
  specifier: string;
  settings: unknown[];
  answers: Map<string, [Question, Resolution]>;
}

/** `resolve` and `settle` are left out, since they are made anew for each file. */
function settingsOf(host: AsyncHost | undefined, specifier: string): unknown[] {
  if (!host) return [];
  const { resolve, options } = host.resolution;
  const functions = [options.mapSpecifier, host.transforms, host.isMocked];
  return [JSON.stringify(host), Boolean(resolve), host.packages(specifier), ...functions];
}

const areEqual = (a: readonly unknown[] = [], b: readonly unknown[] = []): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

function recording(host: AsyncHost, { answers }: HostRecord): AsyncHost {
  const { resolve: ask } = host.resolution;
  if (!ask) return host;
  const resolve = (...question: Question): Resolution => {
    const answer = ask(...question);
    answers.set(question.join('\0'), [question, answer]);
    return answer;
  };
  return { ...host, resolution: { ...host.resolution, resolve } };
}

async function answersAlike(records: readonly HostRecord[], hostOf: HostOf): Promise<boolean> {
  for (const { specifier, settings, answers } of records) {
    const host = await hostOf(specifier);
    if (!areEqual(settingsOf(host, specifier), settings)) return false;
    const differences = (): unknown[] =>
      [...answers.values()].filter(([question, answer]) => host?.resolution.resolve?.(...question) !== answer);
    const known = differences();
    if (((await host?.settle?.()) ? differences() : known).length) return false;
  }
  return true;
}

/**
 * esbuild and Rolldown load every file again for each rebuild. A file's result is used again if its text, all that was
 * read from disk, and the host's answers about its specifiers are what they were.
 */
export class EarlierResults {
  private readonly results = new Map<string, { script: Script; hosts: HostRecord[]; transformed: Transformed }>();
  private buildCount = 0;

  constructor(private readonly project: Project) {}

  startBuild(): void {
    this.buildCount++;
  }

  async transform(key: string, script: Script, rules: readonly Rule[], hostOf: HostOf): Promise<Transformed> {
    // Most processes build once, and should not pay for keeping results. A callback may answer differently next time.
    if (this.buildCount < 2 || !rules.every(({ convention }) => convention.dependsOnlyOnNames))
      return transformScript(this.project, script, rules, hostOf);

    const earlier = this.results.get(key);
    const isUnchanged =
      earlier?.script.code === script.code &&
      earlier.script.language === script.language &&
      areEqual(earlier.script.jsxFactories, script.jsxFactories) &&
      this.project.files.tracker.isCurrent(earlier.transformed.reads);
    if (isUnchanged && (await answersAlike(earlier.hosts, hostOf))) return earlier.transformed;

    const hosts: HostRecord[] = [];
    const transformed = await transformScript(this.project, script, rules, async (specifier) => {
      const host = await hostOf(specifier);
      const record = { specifier, settings: settingsOf(host, specifier), answers: new Map() };
      hosts.push(record);
      return host && recording(host, record);
    });
    if (hosts.length) this.results.set(key, { script, hosts, transformed });
    return transformed;
  }
}
