import type { HostResolution } from '../../deciding/host';
import type { Rule } from '../../options/rule';
import type { Project } from '../../project/project';
import type { AsyncHost } from './async-resolver';
import { transformScript, type Script, type Transformed } from './transform';

type HostFor = (specifier: string) => AsyncHost | undefined | Promise<AsyncHost | undefined>;
type Resolve = NonNullable<HostResolution['resolve']>;

/** What a host was for one specifier, without its resolver, which would keep a whole build in memory. */
interface HostRecord {
  specifier: string;
  settings: unknown[];
  answers: Map<string, { question: Parameters<Resolve>; answer: ReturnType<Resolve> }>;
}

interface Result {
  script: Script;

  hosts: HostRecord[];
  transformed: Transformed;
}

/** `resolve` and `settle` are made anew for each file. */
const settingsOf = (host: AsyncHost | undefined, specifier: string): unknown[] =>
  !host
    ? []
    : [
        JSON.stringify(host),
        Boolean(host.resolution.resolve),
        host.resolution.options.mapSpecifier,
        host.transforms,
        host.isMocked,
        host.packages(specifier),
      ];

const areEqual = (a: readonly unknown[] = [], b: readonly unknown[] = []): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

function recording(host: AsyncHost, { answers }: HostRecord): AsyncHost {
  const { resolve } = host.resolution;
  if (!resolve) return host;
  return {
    ...host,
    resolution: {
      ...host.resolution,
      resolve(...question) {
        const answer = resolve(...question);
        answers.set(question.join('\0'), { question, answer });
        return answer;
      },
    },
  };
}

async function answersAlike(
  host: AsyncHost | undefined,
  { specifier, settings, answers }: HostRecord,
): Promise<boolean> {
  if (!areEqual(settingsOf(host, specifier), settings)) return false;
  if (!host) return true;
  const differences = (): number =>
    [...answers.values()].filter(({ question, answer }) => host.resolution.resolve?.(...question) !== answer).length;
  const count = differences();
  return ((await host.settle?.()) ? differences() : count) === 0;
}

/**
 * esbuild and Rolldown load every file again for each rebuild. A file's result is used again if its text, all that was
 * read from disk, and the host's answers about its specifiers are what they were.
 */
export class EarlierResults {
  private readonly results = new Map<string, Result>();
  private buildCount = 0;

  constructor(
    private readonly project: Project,
    private readonly rules: readonly Rule[],
  ) {}

  startBuild(): void {
    this.buildCount++;
  }

  transform(script: Script, hostFor: HostFor): Promise<Transformed> {
    // Most processes build once, and should not pay for keeping results. A callback may answer differently next time.
    const isKept = this.buildCount > 1 && this.rules.every(({ convention }) => convention.dependsOnlyOnNames);
    return isKept ? this.reuseOrTransform(script, hostFor) : transformScript(this.project, script, this.rules, hostFor);
  }

  private async reuseOrTransform(script: Script, hostFor: HostFor): Promise<Transformed> {
    const earlier = this.results.get(script.filename);
    if (earlier && (await this.holds(earlier, script, hostFor))) return earlier.transformed;

    const result = { script, hosts: [] as HostRecord[] };
    const transformed = await transformScript(this.project, script, this.rules, async (specifier) => {
      const host = await hostFor(specifier);
      const record = { specifier, settings: settingsOf(host, specifier), answers: new Map() };
      result.hosts.push(record);
      return host && recording(host, record);
    });
    if (result.hosts.length) this.results.set(script.filename, { ...result, transformed });
    return transformed;
  }

  private async holds(earlier: Result, script: Script, hostFor: HostFor): Promise<boolean> {
    const { code, language, jsxFactories } = earlier.script;
    if (
      !this.project.files.tracker.isCurrent(earlier.transformed.reads) ||
      code !== script.code ||
      language !== script.language
    )
      return false;
    if (!areEqual(jsxFactories, script.jsxFactories)) return false;
    for (const record of earlier.hosts)
      if (!(await answersAlike(await hostFor(record.specifier), record))) return false;
    return true;
  }
}
