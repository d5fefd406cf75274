import type * as t from '@babel/types';
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { FileReport } from '../diagnostics/report';
import type { Rule } from '../options/rule';
import { matchRule } from '../targets/match-rule';
import { Deciders } from '../uses/deciders';
import { bindingsOf, isSplittable, localsOf, type Binding, type Declaration } from '../uses/declarations';
import { layOut } from '../uses/layout';
import { findLoadingCalls, findLoadingStatements, mayHaveLoadingCalls, mentions } from '../uses/loads';
import { mockedBy, outcomesOf, type Load } from '../uses/loads';
import { planUses } from '../uses/planner';
import { jsxFactoryNames } from '../uses/reference-facts';
import { findReferences } from '../uses/references';
import { Reporter } from '../uses/reporter';
import type { AsyncHost } from './async-resolver';
import { editSource } from './edit';
import { parseScript, visitorKeys, type Language } from './parse';
import { withoutBom } from './source-text';

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Script {
  code: string;
  filename: string;
  language: Language;
  /** The factory and fragment that the host compiles JSX to, if it says. */
  jsxFactories?: readonly unknown[];
  /** For the command: the report is complete and has `steps`, and `preventFullImport` does not throw. */
  onlyReports?: boolean;
}

export interface Transformed {
  /** Unset when nothing had to change. */
  edit?: { code: string; map(source: string): SourceMap };
  warnings: Diagnostic[];
  watchFiles: string[];
  /** Without `onlyReports`, it leaves out specifiers from which the file takes no name. */
  report: FileReport;
}

/** A later loader or a tsconfig.json may name the JSX factory, unseen. These are the customary ones. */
const CUSTOMARY_FACTORIES = ['h', 'jsx', 'createElement', 'Fragment'];

const mayApply = (code: string, { matchedBy, libraryName }: Rule): boolean =>
  matchedBy === 'name' ? mentions(code, libraryName) : /\b(?:from|require|import)\b/.test(code);

function reporterFor({ onlyReports }: Script, rules: readonly Rule[]): Reporter {
  const reporter = new Reporter(undefined, !onlyReports);
  for (const { matchedBy, libraryName } of rules) if (matchedBy === 'name') reporter.open(libraryName);
  return reporter;
}

function unchanged(script: Script, rules: readonly Rule[]): Transformed {
  return { warnings: [], watchFiles: [], report: reporterFor(script, rules).report };
}

async function settle(hosts: ReadonlyMap<string, AsyncHost>): Promise<boolean> {
  return (await Promise.all([...hosts.values()].map((host) => host.settle?.()))).includes(true);
}

function split(
  script: Script,
  { program, comments }: t.File,
  loads: readonly Load[],
  rules: readonly Rule[],
  hosts: ReadonlyMap<string, AsyncHost>,
): Transformed {
  const { code, filename } = script;
  const dependencies = new Set<string>();
  const addDependency = (path: string): void => void dependencies.add(path);
  const deciders = new Deciders(rules, { filename, file: { opts: { filename } } }, (specifier) => {
    const host = hosts.get(specifier);
    return host && { ...host, mayRespell: true, addDependency };
  });
  const mocked = mockedBy(loads);
  const declarations = new Map<Declaration, Binding[]>();
  for (const node of program.body.filter(isSplittable)) {
    const decider = node.specifiers.length && !mocked.has(node.source.value) && deciders.get(node.source.value);
    if (decider) declarations.set(node, bindingsOf(node, decider));
  }

  const reporter = reporterFor(script, rules);
  reporter.note(outcomesOf(loads, deciders));
  const bindings = [...declarations.values()].flat();
  const configured = (script.jsxFactories ?? []).flatMap((factory) =>
    typeof factory === 'string' ? factory.split('.', 1) : [],
  );
  const plan = planUses(bindings, {
    references: findReferences(program, localsOf(bindings), visitorKeys()),
    jsxFactories: [...jsxFactoryNames(comments), ...configured, ...CUSTOMARY_FACTORIES],
    keepsNames: true,
    typesStay: true,
    keptEntries: new Set(loads.map(({ specifier }) => specifier)),
  });
  reporter.note(plan.outcomes);
  const text = editSource(code, program, plan, layOut(plan.plannedImports, rules, program), declarations);

  const map = (source: string): SourceMap => {
    const { names, mappings } = text.generateMap({ hires: 'boundary' });
    return { version: 3, sources: [source], sourcesContent: [code], names, mappings };
  };
  const edited = text.toString();
  for (const path of deciders.listedDependencies()) dependencies.add(path);
  return {
    edit: edited === code ? undefined : { code: edited, map },
    warnings: reporter.report.warnings,
    watchFiles: [...dependencies],
    report: reporter.report,
  };
}

/** Splits one script's imports. Throws a DiagnosticError for a failing callback or a forbidden use. */
export async function transformScript(
  given: Script,
  rules: readonly Rule[],
  hostFor: (specifier: string) => AsyncHost | Promise<AsyncHost>,
): Promise<Transformed> {
  const script = { ...given, code: withoutBom(given.code) };
  const { code, filename } = script;
  const ast = rules.some((rule) => mayApply(code, rule)) && parseScript(code, script.language);
  if (!ast) return unchanged(script, rules);
  const { program } = ast;
  const loads = findLoadingStatements(program);
  if (rules.some((rule) => mayHaveLoadingCalls(program, code, rule)))
    loads.push(...findLoadingCalls(program, visitorKeys()));

  const specifiers = new Set<string>();
  for (const node of program.body.filter(isSplittable))
    if (node.specifiers.length && matchRule(rules, node.source.value)) specifiers.add(node.source.value);
  for (const { specifier } of loads) {
    const rule = matchRule(rules, specifier);
    if (rule && (rule.preventFullImport || script.onlyReports)) specifiers.add(specifier);
  }
  if (!specifiers.size) return unchanged(script, rules);
  const hosts = new Map<string, AsyncHost>();
  for (const specifier of specifiers) hosts.set(specifier, await hostFor(specifier));
  for (const [specifier, host] of hosts) if (host.settle) host.resolve?.(specifier, filename);
  await settle(hosts);

  // A result, or an error, counts only if the host had all the answers that it rests on.
  for (;;) {
    let result: Transformed;
    try {
      result = split(script, ast, loads, rules, hosts);
    } catch (error) {
      if (await settle(hosts)) continue;
      throw error;
    }
    if (!(await settle(hosts))) return result;
  }
}
