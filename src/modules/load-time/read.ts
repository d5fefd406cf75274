import type * as t from '@babel/types';
import { isTypeScript } from '../../resolve/extensions';
import { isTypeOnly, textOf } from '../nodes';
import { parseModule } from '../parse';
import { Evaluator } from './evaluator';
import { Findings } from './findings';
import { newFrame } from './run';
import { Scope, walk, type Binding } from './scope';
import { ANY_KEY, isMember, keyOf } from './syntax';
import type { LoadTime } from './types';
import { Flow, Own, TooComplex, type Outside, type Value } from './values';

type Imports = Map<Binding, Outside>;

const nameIn = (node: t.Node): string | undefined =>
  node.type === 'Identifier' || node.type === 'JSXIdentifier' ? node.name : undefined;

function sourceOf(statement: t.Statement): string | undefined {
  if (statement.type !== 'TSImportEqualsDeclaration') return (statement as t.ImportDeclaration).source?.value;
  return textOf((statement.moduleReference as t.TSExternalModuleReference).expression);
}

function importsOf(statements: readonly t.Statement[], scope: Scope, flow: Flow): Imports {
  const imports: Imports = new Map();
  for (const statement of statements) {
    const source = sourceOf(statement);
    const add = (local: t.Identifier, ...path: string[]): void => {
      const binding = scope.find(local.name);
      if (binding && source !== undefined) imports.set(binding, flow.outside({ kind: 'import', source, path }));
    };
    if (statement.type === 'TSImportEqualsDeclaration') add(statement.id);
    for (const one of statement.type === 'ImportDeclaration' ? statement.specifiers : []) {
      if (one.type === 'ImportSpecifier') add(one.local, keyOf(one.imported, false));
      else add(one.local, ...(one.type === 'ImportDefaultSpecifier' ? ['default'] : []));
    }
  }
  return imports;
}

/** TypeScript drops an import that only types use. Decorators may turn types into values. */
function sourcesUsedAsValues(program: t.Program, top: Scope, imports: Imports): Set<string | undefined> {
  const sources = new Set<string | undefined>();
  walk(program, top, (node, scope) => {
    if (node.type === 'Decorator') for (const { source } of imports.values()) sources.add(source);
    const binding = scope.find(nameIn(node) ?? '');
    if (binding) sources.add(imports.get(binding)?.source);
    return !sourceOf(node as t.Statement);
  });
  return sources;
}

/** Outside code may call the functions that it is handed, so all that they mention may be read and changed. */
function readCallbacks(code: Map<t.Node, Scope>, evaluator: Evaluator, findings: Findings): void {
  const seen = new Set<Value>();
  const reach = (start: Iterable<Value>, key: string): void => {
    const pending = [...start];
    for (let value = pending.pop(); value; value = pending.pop()) {
      if (value.kind === 'import') {
        findings.mayRead(value.source ?? '', value.path[0] ?? key);
        findings.mayChange.add(value.source ?? '');
      } else if (value.kind === 'own' && seen.size < seen.add(value).size) {
        if (value.closure) code.set(value.closure.node, value.closure.scope);
        for (const cell of [value.contents, value.parents, ...value.getters.values()])
          for (const held of cell.values) pending.push(held);
      }
    }
  };
  // The map grows while it is read, as one function mentions the next.
  for (const [root, outer] of code) {
    walk(root, outer, (node, scope, parent) => {
      const source = node.type === 'CallExpression' && nameIn(node.callee) === 'require' && textOf(node.arguments[0]);
      // A decorator gets the class, and does not call its methods.
      if (source && !root.type.startsWith('Class')) findings.load(source, false);
      if (source) findings.mayRead(source, ANY_KEY);
      const name = nameIn(node);
      if (name === undefined) return;
      const binding = scope.find(name);
      const cell = binding ? evaluator.variables.get(binding) : evaluator.provided.get(name);
      const key =
        parent && isMember(parent) && parent.object === node ? keyOf(parent.property, parent.computed) : ANY_KEY;
      if (cell) reach(cell.values, key);
    });
  }
}

/** `readLoadTime` for a caller that has parsed the module already. `scope` is the program's. */
export function loadTimeOfProgram(
  program: t.Program,
  text: string,
  file: string,
  scope = new Scope(program),
): LoadTime {
  const isEsm = program.sourceType === 'module';
  const findings = new Findings(text);
  // Ordinary code takes about one step for each character that runs.
  const flow = new Flow(50_000 + 3 * text.length);
  const evaluator = new Evaluator(text, flow, findings);
  const statements = program.body.filter((statement) => !isTypeOnly(statement));
  const imports = importsOf(statements, scope, flow);
  const asValues = isTypeScript(file) ? sourcesUsedAsValues(program, scope, imports) : undefined;
  for (const [binding, value] of imports) flow.add(evaluator.variable(binding), value);
  for (const statement of statements) {
    const source = sourceOf(statement);
    if (source === undefined) continue;
    const isBare =
      (statement as t.ImportDeclaration).specifiers?.length === 0 && statement.type !== 'ExportAllDeclaration';
    if (isBare) findings.bareImports.add(source);
    if (isBare || statement.type.startsWith('Export') || !asValues || asValues.has(source)) findings.load(source, true);
  }

  const frame = newFrame();
  if (!isEsm) {
    const [module, exports] = [new Own(), new Own()];
    for (const cell of [frame.self, flow.property(module, 'exports')]) flow.add(cell, exports);
    flow.add(flow.property(module, 'require'), flow.global('require'));
    evaluator.provided.set('module', flow.cellOf(module)).set('exports', flow.cellOf(exports));
  }
  const callbacks = new Map<t.Node, Scope>();
  try {
    flow.next(evaluator.statements(statements, { scope, frame, isCertain: true, isTop: true }));
    flow.run();
  } catch (error) {
    if (!(error instanceof TooComplex)) throw error;
    findings.effect(program, 'too-complex');
    findings.runsCode = true;
    findings.replacesExports ||= !isEsm;
    callbacks.set(program, scope);
  }
  for (const closure of findings.callbacks) callbacks.set(closure.node, closure.scope);
  readCallbacks(callbacks, evaluator, findings);
  // The compiler may write any imported type into a decorator's metadata.
  if (findings.hasDecorators)
    for (const { source = '', path } of imports.values()) findings.mayRead(source, path[0] ?? ANY_KEY);

  const { loaded, read, used, called } = findings;
  return {
    isEsm,
    replacesExports: findings.replacesExports,
    loaded: [...loaded.keys()],
    conditional: [...loaded.keys()].filter((source) => !loaded.get(source)),
    bareImports: [...findings.bareImports],
    stars: statements.flatMap((one) => (one.type === 'ExportAllDeclaration' ? [one.source.value] : [])),
    read: [...read.keys()],
    readNames: [...read.values()].map((names) => [...names]),
    uses: [...used].map(([source, names]) => ({ source, names: [...names], called: [...(called.get(source) ?? [])] })),
    globals: [...findings.globals].filter(Boolean),
    ...findings.conclude(),
    mayChange: [...findings.mayChange],
    runsCode: findings.runsCode,
  };
}

/** Tells what a module does while it loads, without running it. Throws if it does not parse. */
export const readLoadTime = (text: string, file: string): LoadTime =>
  loadTimeOfProgram(parseModule(text, file), text, file);
