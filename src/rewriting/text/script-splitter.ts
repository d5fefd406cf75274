import type { Host } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';
import { DiagnosticError, type Diagnostic } from '../../diagnostics/diagnostic';
import type { FileReport } from '../../diagnostics/report';
import { withoutBom } from '../../files/facts';
import type { Reads } from '../../files/tracker';
import type { Rule } from '../../options/rule';
import type { Dependencies } from '../../project/dependencies';
import type { Project } from '../../project/project';
import { Deciders, type DeciderSource } from '../uses/deciders';
import { bindingsOf, isSplittable, type Binding, type Declaration } from '../uses/declarations';
import { layOut } from '../uses/layout';
import { mentions, mockedBy, outcomesOf } from '../uses/loads';
import { separateCalls } from '../uses/plan-calls';
import { planUses } from '../uses/planner';
import { CUSTOMARY_FACTORIES, jsxFactoryNames } from '../uses/reference-facts';
import { Reporter } from '../uses/reporter';
import { editSource } from './edit';
import type { Language } from './parse';
import { syntaxFromHeader, syntaxFromParse, type Syntax } from './syntax';
import type { SourceMap, TextEdits } from './text-edits';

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
  dependencies: Dependencies;
  /** While these hold, and the host answers as it did, the result is the same. */
  reads: Reads;
  /** Without `onlyReports`, it may lack positions, and specifiers from which the file takes no name. */
  report: FileReport;
}

interface Result {
  edits?: TextEdits;
  report: FileReport;
}

/** Splits one script. A parse is most of the cost, so the header alone is used wherever it gives the same. */
export class ScriptSplitter {
  private readonly code: string;
  /** Unset if no rule can match, or the script does not parse. */
  private syntax: Syntax | undefined;

  constructor(
    private readonly script: Script,
    private readonly rules: readonly Rule[],
  ) {
    const { language, onlyReports } = script;
    const code = (this.code = withoutBom(script.code));
    if (rules.some(({ matchedBy, libraryName }) => matchedBy !== 'name' || mentions(code, libraryName)))
      this.syntax = (!onlyReports && syntaxFromHeader(code, language, rules)) || syntaxFromParse(code, language, rules);
  }

  /** The specifiers for which `split` takes a host. */
  specifiers(): Set<string> {
    const { rules, syntax, script } = this;
    const specifiers = new Set<string>();
    for (const node of syntax?.program.body ?? []) {
      if (isSplittable(node) && node.specifiers.length && matchRule(rules, node.source.value))
        specifiers.add(node.source.value);
    }
    for (const { specifier, exportNames } of syntax?.loads ?? []) {
      const rule = matchRule(rules, specifier);
      if (rule && (rule.preventFullImport || script.onlyReports || (rule.auto && exportNames)))
        specifiers.add(specifier);
    }
    for (const specifier of syntax?.unreadSpecifiers ?? []) if (matchRule(rules, specifier)) specifiers.add(specifier);
    return specifiers;
  }

  /** Each call decides afresh. Throws a DiagnosticError for a failing callback or a forbidden use. */
  split(project: Project, hosts: ReadonlyMap<string, Host | undefined>): Transformed {
    const { filename } = this.script;
    const { rules } = this;
    const importer = {
      project,
      filename,
      file: { opts: { filename } },
      rules,
      mayRespell: true,
      explains: this.script.onlyReports,
    };
    const deciders = new Deciders(importer, (specifier) => hosts.get(specifier));
    const { edits, report } = this.edit(deciders);
    project.store.save();
    const code = edits?.toString() ?? this.code;
    return {
      edit: edits && code !== this.code ? { code, map: (source) => edits.map(source) } : undefined,
      warnings: report.warnings,
      dependencies: deciders.dependencies(),
      reads: deciders.reads,
      report,
    };
  }

  edit(deciders: DeciderSource): Result {
    let result = this.syntax?.isParsed === false ? this.editFromHeader(this.syntax, deciders) : undefined;
    if (!result && this.syntax?.isParsed === false)
      this.syntax = syntaxFromParse(this.code, this.script.language, this.rules);
    result ??= this.syntax && this.editWith(this.syntax, deciders);
    return result ?? { report: this.newReporter().report };
  }

  /** A warning or an error has to point at the use, which only a parse can find. */
  private editFromHeader(syntax: Syntax, deciders: DeciderSource): Result | undefined {
    try {
      const hasRule = (specifier: string): unknown =>
        deciders.get(specifier) ??
        deciders.forCall(specifier, 'require') ??
        deciders.forCall(specifier, 'dynamic-import');
      if (syntax.unreadSpecifiers.some(hasRule)) return undefined;
      const result = this.editWith(syntax, deciders);
      return result?.report.warnings.length ? undefined : result;
    } catch (error) {
      if (error instanceof DiagnosticError) return undefined;
      throw error;
    }
  }

  private newReporter(): Reporter {
    const reporter = new Reporter(undefined, !this.script.onlyReports);
    for (const { matchedBy, libraryName } of this.rules) if (matchedBy === 'name') reporter.open(libraryName);
    return reporter;
  }

  private editWith({ program, comments, loads, referencesTo }: Syntax, deciders: DeciderSource): Result | undefined {
    const { code, script, rules } = this;
    const mocked = mockedBy(loads);
    const declarations = new Map<Declaration, Binding[]>();
    const bindings: Binding[] = [];
    for (const node of program.body) {
      if (!isSplittable(node) || !node.specifiers.length || mocked.has(node.source.value)) continue;
      const decider = deciders.get(node.source.value);
      if (!decider) continue;
      const own = bindingsOf(node, decider);
      declarations.set(node, own);
      for (const binding of own) bindings.push(binding);
    }

    const reporter = this.newReporter();
    const { report } = reporter;
    const { calls, others } = separateCalls(loads, deciders);
    reporter.note(outcomesOf(others, deciders));
    if (!bindings.length && !calls.length) return { report };
    const references = referencesTo(bindings);
    if (!references) return undefined;
    const jsxFactories = jsxFactoryNames(comments).concat(CUSTOMARY_FACTORIES);
    for (const factory of script.jsxFactories ?? [])
      if (typeof factory === 'string') jsxFactories.push(...factory.split('.', 1));
    const plan = planUses(bindings, {
      references,
      calls,
      jsxFactories,
      keepsNames: true,
      typesStay: true,
      isTypeScript: script.language !== 'js',
      keptBarrels: new Set(others.map(({ specifier }) => specifier)),
    });
    reporter.note(plan.outcomes);
    return {
      report,
      edits: editSource(code, program, plan, layOut(plan.plannedImports, rules, program), declarations),
    };
  }
}
