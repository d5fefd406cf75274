import type { Host } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';
import type { Rule } from '../../options/rule';
import type { Project } from '../../project/project';
import { Script, ScriptSplitter, Transformed } from './script-splitter';

export type { Script, Transformed };
export type { SourceMap } from './text-edits';

/** A host whose resolver answers later. Its `resolve` knows only what an earlier `settle` has waited for. */
export interface AsyncHost extends Host {
  /** Waits for the answers that `resolve` lacked since the last call, and tells whether there were any. */
  settle?(): Promise<boolean>;
}

/** Tells whether any host lacked an answer. */
function settle(hosts: ReadonlyMap<string, AsyncHost | undefined>): Promise<boolean> | undefined {
  const waits: Promise<boolean>[] = [];
  for (const host of hosts.values()) if (host?.settle) waits.push(host.settle());
  return waits.length ? Promise.all(waits).then((missed) => missed.includes(true)) : undefined;
}

/**
 * Splits one script's imports. A specifier for which `hostFor` gives undefined is left alone.
 * Throws a DiagnosticError for a failing callback or a forbidden use.
 */
export async function transformScript(
  project: Project,
  script: Script,
  rules: readonly Rule[],
  hostFor: (specifier: string) => AsyncHost | undefined | Promise<AsyncHost | undefined>,
): Promise<Transformed> {
  const splitter = new ScriptSplitter(script, rules);
  const hosts = new Map<string, AsyncHost | undefined>();
  for (const specifier of splitter.specifiers()) hosts.set(specifier, await hostFor(specifier));
  // A decision starts with this question, so asking now saves a round. The catch-all asks only about barrels.
  for (const [specifier, host] of hosts)
    if (host?.settle && matchRule(rules, specifier)?.matchedBy !== 'catch-all')
      host.resolution.resolve?.(specifier, script.filename, 'import');
  await settle(hosts);

  // A result, or an error, counts only if the host had all the answers that it rests on.
  for (;;) {
    let result: Transformed;
    try {
      result = splitter.split(project, hosts);
    } catch (error) {
      if (await settle(hosts)) continue;
      throw error;
    }
    if (!(await settle(hosts))) return result;
  }
}

/** The same for a host that answers at once. */
export function transformScriptSync(
  project: Project,
  script: Script,
  rules: readonly Rule[],
  hostFor: (specifier: string) => Host | undefined,
): Transformed {
  const splitter = new ScriptSplitter(script, rules);
  return splitter.split(
    project,
    new Map([...splitter.specifiers()].map((specifier) => [specifier, hostFor(specifier)])),
  );
}
