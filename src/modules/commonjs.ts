import * as t from '@babel/types';
import { runAt, type Boilerplate, type Condensed } from './boilerplate';
import { dottedName, effectOf, keyOf, namesIn } from './effects';
import { exportCallOf, exportsHandledIn, isCompilerFiller, returnedBy } from './export-helpers';
import { evaluate, reExportOf, propertyOf, requiredSource, wrapperNamed, type Required } from './required-value';
import { emptySummary, type Summary } from './types';

export function summariseCommonJs(program: t.Program, condensed: Condensed): Summary {
  return new CommonJsReader(condensed).read(program);
}

/** Steps through a module's top-level statements and notes what each does to its exports. */
class CommonJsReader {
  private readonly summary = emptySummary('cjs');
  private readonly variables = new Map<string, Required>();
  private readonly mentioned = new Set<string>();
  /** Getters run later, so they see variables that are declared below them. */
  private readonly getters = new Map<string, () => Required | undefined>();
  /** Exports that other code reads or sets, as tsc's enums do. */
  private readonly handled = new Set<string>();
  private readonly exportsNames = new Set(['exports', 'module.exports']);
  private readonly text: string;

  constructor(private readonly condensed: Condensed) {
    this.text = condensed.text;
    const esbuildExports = /^module\.exports = __toCommonJS\(([\w$]+)\)/m.exec(this.text)?.[1];
    if (esbuildExports) this.exportsNames.add(esbuildExports);
  }

  read(program: t.Program): Summary {
    for (const statement of program.body) {
      const run = runAt(statement, this.condensed);
      // A package of helpers, such as tslib, is required in order to be called.
      t.traverseFast(
        statement,
        (node) => void (t.isCallExpression(node) && this.mentioned.add(dottedName(node.callee).replace(/\..*/, ''))),
      );
      if (run) run.forEach((item) => this.readBoilerplate(item));
      else if (t.isVariableDeclaration(statement))
        statement.declarations.forEach((declarator) => this.readDeclarator(declarator));
      else if (t.isExpressionStatement(statement)) this.readExpression(statement.expression);
      else this.readCode(statement);
    }
    for (const [name, getter] of this.getters) this.summary.exports.set(name, reExportOf(getter()));
    for (const name of this.handled) this.summary.exports.set(name, 'own');
    const used = new Set([...this.mentioned].map((name) => this.variables.get(name)?.source));
    for (const { source } of this.variables.values()) if (!used.has(source)) this.summary.bareImports.push(source);
    return this.summary;
  }

  private readonly lookUp = (name: string): Required | undefined => {
    this.mentioned.add(name);
    return this.variables.get(name);
  };

  private readonly isExports = (node: t.Node | undefined): boolean => this.exportsNames.has(dottedName(node));

  private readBoilerplate(item: Boilerplate): void {
    if (item.kind === 'star') return this.readStar(t.identifier(item.object));
    if (item.kind === 'getter')
      return void this.getters.set(item.name, () => propertyOf(this.lookUp(item.object), item.property));
    this.mentioned.add(item.helper);
    this.variables.set(item.local, { source: item.source, wrapper: wrapperNamed(item.helper) ?? 'none' });
    this.summary.sources.push(item.source);
  }

  private readDeclarator(declarator: t.VariableDeclarator): void {
    const { id, init } = declarator;
    if (!init || isCompilerFiller(declarator, this.text)) return;
    const value = this.readValue(init);
    if (t.isIdentifier(id)) {
      // After `const api = exports`, any later line could change an export without our seeing it.
      if (this.isExports(init)) this.distrustExports();
      return this.setVariable(id.name, value);
    }
    for (const property of t.isObjectPattern(id) ? id.properties : []) {
      if (t.isObjectProperty(property) && t.isIdentifier(property.value))
        this.setVariable(property.value.name, propertyOf(value, keyOf(property.key, property.computed)));
    }
  }

  private setVariable(name: string, value: Required | undefined): void {
    if (value) this.variables.set(name, value);
    else this.variables.delete(name);
  }

  private readExpression(node: t.Node): void {
    if (t.isSequenceExpression(node)) return node.expressions.forEach((expression) => this.readExpression(expression));
    if (isCompilerFiller(node, this.text)) return;
    const call = t.isCallExpression(node) ? exportCallOf(node, this.text, this.isExports) : undefined;
    if (call?.kind === 'star') return this.readStar(call.module);
    if (call) return call.values.forEach(([name, value]) => this.defineLazily(name, value));
    const value = this.readValue(node);
    if (value && requiredSource(node) !== undefined) this.summary.bareImports.push(value.source);
  }

  private readStar(node: t.Node): void {
    const module = this.readValue(node);
    if (module && module.property === undefined) this.summary.stars.push(module.source);
    else this.distrustExports();
  }

  private defineLazily(name: string, value: t.Node | undefined): void {
    if (name === '__esModule') this.summary.marksEsModule = true;
    else this.getters.set(name, () => evaluate(value, this.lookUp));
  }

  private readValue(node: t.Node): Required | undefined {
    if (t.isAssignmentExpression(node, { operator: '=' })) return this.readAssignment(node);
    const value = evaluate(node, this.lookUp);
    if (!value) this.readCode(node);
    else if (!t.isIdentifier(node) && this.summary.sources.slice(-1)[0] !== value.source)
      this.summary.sources.push(value.source);
    return value;
  }

  private readAssignment(node: t.AssignmentExpression): Required | undefined {
    const { left, right } = node;
    if (this.isExports(left)) return void this.replaceExports(node);
    const name =
      t.isMemberExpression(left) && this.isExports(left.object) ? keyOf(left.property, left.computed) : undefined;
    if (name === undefined && !(t.isIdentifier(left) && this.variables.has(left.name))) return void this.readCode(node);

    const value = this.readValue(right);
    if (name === undefined) this.setVariable(dottedName(left), value);
    else if (name === '__esModule') this.summary.marksEsModule = true;
    else this.summary.exports.set(name, reExportOf(value));
    return value;
  }

  private replaceExports(assignment: t.AssignmentExpression): void {
    const { summary } = this;
    if (t.isCallExpression(assignment.right) && dottedName(assignment.right.callee) === '__toCommonJS')
      return void (summary.marksEsModule = true);
    const targets = new Set<string>();
    let value: t.Node = assignment;
    for (; t.isAssignmentExpression(value) && this.isExports(value.left); value = value.right)
      targets.add(dottedName(value.left));
    if (!targets.has('module.exports'))
      return dottedName(value) === 'module.exports' ? void this.exportsNames.add('exports') : this.distrustExports();

    if (!targets.has('exports')) this.exportsNames.delete('exports');
    Object.assign(summary, { exports: new Map(), stars: [], marksEsModule: false, forwardsTo: undefined });
    this.getters.clear();
    if (t.isObjectExpression(value)) return value.properties.forEach((property) => this.readExportedProperty(property));
    const module = this.readValue(value);
    if (module?.wrapper === 'none' && module.property === undefined) summary.forwardsTo = module.source;
    else summary.incomplete = true;
  }

  private readExportedProperty(property: t.ObjectExpression['properties'][number]): void {
    if (t.isSpreadElement(property)) {
      // A spread may replace any name before it.
      for (const name of this.summary.exports.keys()) this.summary.exports.set(name, 'own');
      return this.readStar(property.argument);
    }
    const name = keyOf(property.key, property.computed);
    if (name === undefined) this.distrustExports();
    else if (name === '__esModule') this.summary.marksEsModule = true;
    else if (t.isObjectProperty(property)) this.summary.exports.set(name, reExportOf(this.readValue(property.value)));
    else this.defineLazily(name, property.kind === 'get' ? returnedBy(property) : undefined);
  }

  private readCode(node: t.Node): void {
    const names = namesIn(node);
    for (const name of names) this.mentioned.add(name);
    const effect = effectOf(node, this.text);
    if (effect === 'none') return;
    this.summary.runsCode ||= effect === 'unknown';
    const handled = names.has('exports') || names.has('module') ? exportsHandledIn(node, this.isExports) : [];
    if (handled) handled.forEach((name) => this.handled.add(name));
    else this.distrustExports();
    for (const name of names) {
      const value = this.variables.get(name);
      if (value) this.summary.mayChange.add(value.source);
    }
  }

  private distrustExports(): void {
    this.summary.incomplete = this.summary.rewritesExports = true;
  }
}
