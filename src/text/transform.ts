import { VISITOR_KEYS } from '@babel/types';
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Rule } from '../options/rule';
import { Decider } from '../targets/decide';
import type { Host } from '../targets/host';
import { bindingsOf, isSplittable, wantedBy, type Binding, type Declaration } from '../uses/declarations';
import { layOut } from '../uses/layout';
import { Reporter } from '../uses/reporter';
import { findLoads, mentions } from '../uses/loads';
import { planUses } from '../uses/planner';
import { jsxFactoryNames } from '../uses/reference-facts';
import { findReferences } from '../uses/references';
import { editSource } from './edit';
import { parseScript, type Language } from './parse';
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
}

export interface Transformed {
  /** Unset when nothing had to change. */
  edit?: { code: string; map(source: string): SourceMap };
  warnings: Diagnostic[];
  watchFiles: string[];
}

/** A later loader or a tsconfig.json may name the JSX factory, unseen. These are the customary ones. */
const CUSTOMARY_FACTORIES = ['h', 'jsx', 'createElement', 'Fragment'];

/** The rules whose library the text names. The first rule for a library wins. */
function rulesMentionedIn(code: string, rules: readonly Rule[]): Rule[] {
  return rules.filter(
    (rule) =>
      mentions(code, rule.libraryName) && rules.find(({ libraryName }) => libraryName === rule.libraryName) === rule,
  );
}

/** Splits one script's imports. Throws a DiagnosticError for a failing callback or a forbidden use. */
export async function transformScript(
  script: Script,
  allRules: readonly Rule[],
  hostFor: (libraryName: string) => Host | Promise<Host>,
): Promise<Transformed> {
  const { filename } = script;
  const code = withoutBom(script.code);
  const rules = new Map(rulesMentionedIn(code, allRules).map((rule) => [rule.libraryName, rule]));
  if (!rules.size) return { warnings: [], watchFiles: [] };
  // Hosts run many files at once. Waiting before the parse keeps only one tree alive at a time.
  const deciders = new Map<string, Decider>();
  for (const [name, rule] of rules)
    deciders.set(
      name,
      new Decider(rule, { filename, file: { opts: { filename } } }, { ...(await hostFor(name)), mayRespell: true }),
    );
  const ast = parseScript(code, script.language);
  if (!ast) return { warnings: [], watchFiles: [] };

  const { program } = ast;
  const reporter = new Reporter();
  reporter.noteLoads(findLoads(program, code, [...rules.keys()], VISITOR_KEYS), rules);
  const declarations = new Map<Declaration, Binding[]>();
  for (const node of program.body.filter(isSplittable)) {
    const decider = deciders.get(node.source.value);
    if (decider && node.specifiers.length && !reporter.mocked.has(node.source.value))
      declarations.set(node, bindingsOf(node, decider));
  }

  const bindings = [...declarations.values()].flat();
  const configured = (script.jsxFactories ?? []).flatMap((factory) =>
    typeof factory === 'string' ? factory.split('.', 1) : [],
  );
  const pinned = [...jsxFactoryNames(ast.comments), ...configured, ...CUSTOMARY_FACTORIES];
  const plan = planUses(bindings, {
    references: findReferences(program, wantedBy(bindings), VISITOR_KEYS),
    reporter,
    pinned,
    keepsNames: true,
    typesStay: true,
  });
  const text = editSource(code, program, plan, layOut(plan.needs, [...rules.values()], program), declarations);

  const map = (source: string): SourceMap => {
    const { names, mappings } = text.generateMap({ hires: 'boundary' });
    return { version: 3, sources: [source], sourcesContent: [code], names, mappings };
  };
  const edited = text.toString();
  return {
    edit: edited === code ? undefined : { code: edited, map },
    warnings: reporter.report.warnings,
    watchFiles: [...deciders.values()].flatMap(({ watchFiles }) => [...watchFiles]),
  };
}
