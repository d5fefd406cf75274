import type * as t from '@babel/types';
import { exportCallOf, isCompilerFiller } from '../export-helpers';
import { Calls, type Call } from './calls';
import { truthOf } from './conditions';
import type { Findings } from './findings';
import { DEFINES_A_VALUE, helperNamed } from './known-calls';
import { Objects } from './objects';
import type { Binding, Scope } from './scope';
import {
  ANY_KEY,
  childrenOf,
  dottedName,
  isExports,
  isFunction,
  isMember,
  isTypeOnly,
  keyOf,
  unwrapped,
} from './syntax';
import { Cell, Own, type Closure, type Flow, type Frame } from './values';

export interface Context {
  scope: Scope;
  frame: Frame;
  /** The code runs whenever the module loads. */
  isCertain: boolean;
  /** It is not in a function. */
  isTop: boolean;
}

type Step = () => void;
type CallNode = t.CallExpression | t.OptionalCallExpression | t.NewExpression | t.TaggedTemplateExpression;

export const newFrame = (): Frame => ({ self: new Cell(), args: new Cell(), result: new Cell() });
const dropped = (): Cell => Object.assign(new Cell(), { isDropped: true });
const maybe = (context: Context): Context => (context.isCertain ? { ...context, isCertain: false } : context);

/** Follows the code that runs as a module loads. Each function is followed once, with the arguments of all its calls. */
export class Evaluator {
  readonly variables = new Map<Binding, Cell>();
  /** `module` and `exports`, in CommonJS. */
  readonly provided = new Map<string, Cell>();
  private readonly objects: Objects;
  private readonly calls: Calls;

  constructor(
    private readonly text: string,
    private readonly flow: Flow,
    private readonly findings: Findings,
  ) {
    this.objects = new Objects(flow, findings, (getters, self, result) => {
      const node = { type: 'Noop' } as t.Node;
      this.calls.call(getters, {
        node,
        name: '',
        args: [],
        written: [],
        self: flow.cellOf(self),
        result,
        isCertain: false,
      });
    });
    this.calls = new Calls(flow, findings, this.objects, (closure, call) => this.enter(closure, call));
  }

  variable(binding: Binding): Cell {
    const cell = this.variables.get(binding) ?? new Cell();
    this.variables.set(binding, cell);
    return cell;
  }

  statements(nodes: readonly t.Node[], start: Context): Step[] {
    const isHoisted = (node: t.Node): boolean =>
      ((node as t.ExportNamedDeclaration).declaration ?? node).type === 'FunctionDeclaration';
    let context = start;
    return [...nodes.filter(isHoisted), ...nodes.filter((node) => !isHoisted(node))].map((node) => {
      const step = this.step(node, context);
      const mayLeave = context.isCertain && /(?<!Expression)Statement$/.test(node.type);
      if (mayLeave && /\breturn\b/.test(this.text.slice(node.start ?? 0, node.end ?? 0))) context = maybe(context);
      return step;
    });
  }

  private step(node: t.Node | null | undefined, context: Context, result?: Cell): Step {
    return () => node && this.flow.next(this.evaluate(unwrapped(node), context, result ?? new Cell()) ?? []);
  }

  /** Gives the steps that put the node's values into `result`. */
  private evaluate(node: t.Node, outer: Context, result: Cell): Step[] | void {
    const { flow, findings, objects } = this;
    if (isTypeOnly(node)) return;
    if (isFunction(node)) return this.define(node, outer, result);
    const scope = outer.scope.enter(node);
    const context = scope === outer.scope ? outer : { ...outer, scope };
    const step = (part: t.Node | null | undefined, cell?: Cell): Step => this.step(part, context, cell);
    const [left, right] = [new Cell(), new Cell()];
    switch (node.type) {
      case 'JSXIdentifier':
      case 'Identifier':
        return this.readVariable(node, context, result, true);
      case 'ThisExpression':
        return flow.copy(context.frame.self, result);
      case 'Super':
        flow.copy(context.frame.superClass, result);
        return void (context.frame.superClass && objects.read(context.frame.superClass, 'prototype', result));
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        objects.read(left, keyOf(node.property, node.computed), result);
        return this.partsOf(node, context, left);
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.call(node, context, result);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.defineClass(node, context, result);
      case 'ObjectExpression': {
        const object = new Own();
        return [
          ...node.properties.flatMap((one) => this.defineMember(one, object, context)),
          () => flow.add(result, object),
        ];
      }
      case 'ArrayExpression':
        flow.add(result, objects.listOf(left));
        return node.elements.map((element) => step(element, left));
      case 'SpreadElement':
        return [step(node.argument, left), () => objects.read(left, ANY_KEY, result)];
      case 'VariableDeclarator':
        if (isCompilerFiller(node, this.text)) return;
        return [step(node.init, right), this.assign(node.id, right, node, context)];
      case 'AssignmentExpression':
        return this.assignment(node, context, result);
      case 'UpdateExpression':
        findings.runsCode = true;
        return [step(node.argument), this.assign(node.argument, right, node, context)];
      case 'UnaryExpression':
        if (node.operator !== 'delete')
          return [step(node.argument, node.operator === 'void' || result.isDropped ? dropped() : undefined)];
        findings.runsCode = true;
        return [this.assign(node.argument, right, node, context)];
      case 'SequenceExpression':
        return node.expressions.map((one, index, all) => step(one, index === all.length - 1 ? result : dropped()));
      case 'LogicalExpression': {
        if (isCompilerFiller(node, this.text)) return;
        const truth = node.operator === '??' ? undefined : this.truthOf(node.left, scope);
        const first = step(node.left, node.operator === '&&' || result.isDropped ? undefined : result);
        if (truth === (node.operator === '||')) return [first];
        return [first, this.step(node.right, truth === undefined ? maybe(context) : context, result)];
      }
      case 'IfStatement':
      case 'ConditionalExpression': {
        const truth = this.truthOf(node.test, scope);
        if (truth !== undefined) return [step(node.test), step(truth ? node.consequent : node.alternate, result)];
        return [
          step(node.test),
          ...[node.consequent, node.alternate].map((one) => this.step(one, maybe(context), result)),
        ];
      }
      case 'ExpressionStatement':
        return [step(node.expression, dropped())];
      case 'ReturnStatement':
        return [step(node.argument, context.frame.result)];
      case 'BlockStatement':
      case 'StaticBlock':
      case 'TSModuleBlock':
        return this.statements(node.body, context);
      case 'ForOfStatement':
      case 'ForInStatement': {
        const target = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : node.left;
        if (node.type === 'ForOfStatement') objects.read(right, ANY_KEY, left);
        return [
          step(node.right, right),
          this.assign(target, left, node, context),
          this.step(node.body, maybe(context)),
        ];
      }
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return [this.assign(node.id, flow.cellOf(new Own()), node, context), ...this.restOf(node, context)];
      case 'TSExportAssignment':
        findings.replacesExports = true;
        return [step(node.expression)];
      case 'Decorator':
        findings.runsCode = findings.hasDecorators = true;
        return [step(node.expression, objects.handedOver)];
      case 'AwaitExpression':
      case 'ImportExpression':
      case 'ThrowStatement':
        // Functions are full of checks that throw for bad arguments.
        if (context.isTop || node.type === 'ImportExpression') findings.effect(node, 'other');
        findings.runsCode = true;
        return childrenOf(node).map((child) => step(child, node.type === 'AwaitExpression' ? result : undefined));
      case 'ExportNamedDeclaration':
        return [step(node.declaration)];
      case 'TSImportEqualsDeclaration':
        return node.moduleReference.type === 'TSExternalModuleReference' ? undefined : this.restOf(node, context);
      case 'ImportDeclaration':
      case 'JSXClosingElement':
      case 'MetaProperty':
        return;
      case 'JSXAttribute':
        return [step(node.value)];
      default:
        return this.restOf(node, /(?:Statement|Clause)$/.test(node.type) ? maybe(context) : context);
    }
  }

  private restOf(node: t.Node, context: Context): Step[] {
    const { id } = node as { id?: t.Node };
    return childrenOf(node).flatMap((child) => (child === id ? [] : this.step(child, context)));
  }

  private truthOf(condition: t.Node, scope: Scope): boolean | undefined {
    return this.provided.size ? truthOf(condition, scope) : undefined;
  }

  /** `isWhole`: it is not only the `a` of `a.b`. */
  private readVariable({ name }: { name: string }, { scope, frame }: Context, result: Cell, isWhole: boolean): void {
    const { flow, findings } = this;
    const binding = scope.find(name);
    if (binding) {
      const isNamedImport = /^Import(?:Default)?Specifier$/.test(binding.declarations[0]?.type ?? '');
      return flow.each(this.variable(binding), (value) => {
        if (value.kind === 'import' && (isNamedImport || (isWhole && !value.path.length)))
          findings.use(value.source ?? '', value.path[0] ?? ANY_KEY);
        flow.add(result, value);
      });
    }
    if (name === 'arguments') return flow.add(result, this.objects.listOf(frame.args));
    if (this.provided.has(name)) return flow.copy(this.provided.get(name), result);
    if (/^(?:undefined|NaN|Infinity|__dirname|__filename)$/.test(name)) return;
    const value = flow.global(name);
    if (value.path.length) findings.globals.add(name);
    flow.add(result, value);
  }

  private partsOf(node: t.MemberExpression | t.OptionalMemberExpression, context: Context, objects: Cell): Step[] {
    const object = unwrapped(node.object);
    const first: Step =
      object.type === 'Identifier'
        ? () => this.readVariable(object, context, objects, false)
        : this.step(object, context, objects);
    return node.computed ? [first, this.step(node.property, context)] : [first];
  }

  private assignment(node: t.AssignmentExpression, context: Context, result: Cell): Step[] {
    const { findings, flow } = this;
    const values = new Cell();
    const target = unwrapped(node.left);
    const isExport = this.provided.size > 0 && (isExports(target) || (isMember(target) && isExports(target.object)));
    findings.replacesExports ||= isExport && dottedName(target) === 'module.exports';
    findings.runsCode ||= !isExport;
    flow.copy(values, result);
    const steps = [this.step(node.right, node.operator === '=' ? context : maybe(context), values)];
    if (node.operator !== '=') steps.unshift(this.step(target, context, result.isDropped ? undefined : result));
    return [...steps, this.assign(target, values, node, context)];
  }

  /** `writer` is the code to show if this is an effect. */
  private assign(pattern: t.Node | null | undefined, values: Cell, writer: t.Node, context: Context): Step {
    const { flow, objects } = this;
    const into = (part: t.Node | null, cell: Cell): Step => this.assign(part, cell, writer, context);
    return () => {
      const node = pattern && unwrapped(pattern);
      if (!node) return;
      if (isMember(node)) {
        const targets = new Cell();
        objects.write(writer, targets, keyOf(node.property, node.computed), values);
        return flow.next(this.partsOf(node, context, targets));
      }
      switch (node.type) {
        case 'Identifier': {
          const binding = context.scope.find(node.name);
          const cell = binding ? this.variable(binding) : this.provided.get(node.name);
          return cell ? flow.copy(values, cell) : this.findings.write(writer, flow.global());
        }
        case 'AssignmentPattern': {
          const either = new Cell();
          flow.copy(values, either);
          return flow.next([this.step(node.right, maybe(context), either), into(node.left, either)]);
        }
        case 'ArrayPattern':
          return flow.next(node.elements.map((element) => into(element, objects.read(values, ANY_KEY))));
        case 'ObjectPattern':
          return flow.next(
            node.properties.flatMap((one) =>
              one.type === 'RestElement'
                ? into(one, objects.read(values, ANY_KEY))
                : [
                    this.step(one.computed ? one.key : null, context),
                    into(one.value, objects.read(values, keyOf(one.key, one.computed))),
                  ],
            ),
          );
        case 'RestElement':
          return flow.next([into(node.argument, flow.cellOf(objects.listOf(values)))]);
        case 'TSParameterProperty':
          objects.write(writer, context.frame.self, ANY_KEY, values);
          return flow.next([into(node.parameter, values)]);
      }
    };
  }

  private define(node: t.Function, context: Context, result: Cell): Step[] {
    const { self, superClass } = context.frame;
    const frame = { ...newFrame(), superClass, ...(node.type === 'ArrowFunctionExpression' && { self }) };
    const value = new Own({ node, scope: context.scope, frame });
    this.flow.add(result, value);
    const { id } = node as t.FunctionExpression;
    if (!id) return [];
    const scope = node.type === 'FunctionExpression' ? context.scope.enter(node) : context.scope;
    // In `function parse(parse) {}` the name is the parameter's.
    if (node.type === 'FunctionExpression' && scope.find(id.name)?.declarations.length !== 1) return [];
    return [this.assign(id, this.flow.cellOf(value), node, { ...context, scope })];
  }

  private defineClass(node: t.Class, context: Context, result: Cell): Step[] {
    const { flow, objects } = this;
    const superClass = new Cell();
    const value = new Own({ node, scope: context.scope, frame: { ...newFrame(), superClass } });
    const self = flow.cellOf(value);
    const [prototype] = flow.property(value, 'prototype').values;
    flow.copy(superClass, value.parents);
    objects.read(superClass, 'prototype', (prototype as Own).parents);
    flow.add(result, value);
    const inside = { ...context, frame: { ...newFrame(), self, superClass } };
    const decorated = [node, ...node.body.body.flatMap((one) => [one, ...((one as t.ClassMethod).params ?? [])])];
    const decorators = decorated.flatMap((one) => (one as t.Class).decorators ?? []);
    if (decorators.length) flow.add(objects.handedOver, value);
    return [
      this.step(node.superClass, context, superClass),
      this.assign(node.id, self, node, context),
      ...decorators.map((decorator) => this.step(decorator, context)),
      ...node.body.body.flatMap((member) => {
        if (member.type === 'StaticBlock') return this.step(member, inside);
        if (member.static || isFunction(member))
          return this.defineMember(member, member.static ? value : (prototype as Own), inside);
        return (member as t.ClassProperty).computed ? this.step((member as t.ClassProperty).key, context) : [];
      }),
    ];
  }

  private defineMember(node: t.Node, object: Own, context: Context): Step[] {
    const { flow, objects } = this;
    const values = new Cell();
    if (node.type === 'SpreadElement')
      return [this.step(node.argument, context, values), () => objects.assign(node, flow.cellOf(object), values)];
    const { key, computed, value } = node as t.ObjectProperty;
    if (!key || isTypeOnly(node)) return [];
    const name = keyOf(key, computed);
    if ((node as t.ObjectMethod).kind === 'get') objects.defineGetter(object, name, values);
    else flow.copy(values, flow.property(object, name));
    return [this.step(computed ? key : null, context), this.step(isFunction(node) ? node : value, context, values)];
  }

  private enter(closure: Closure, { isCertain }: Call): readonly Cell[] {
    if (closure.params) return closure.params;
    const { node, frame } = closure;
    const members = isFunction(node) ? [] : node.body.body;
    const constructor = members.find(
      (one): one is t.ClassMethod => one.type === 'ClassMethod' && one.kind === 'constructor',
    );
    const code = isFunction(node) ? node : constructor;
    const outer = {
      scope: closure.scope,
      frame,
      isCertain: isCertain && !code?.async && !code?.generator,
      isTop: false,
    };
    const context = { ...outer, scope: code ? closure.scope.enter(code) : closure.scope };
    const params = (closure.params = (code?.params ?? []).map(() => new Cell()));
    const steps = (code?.params ?? []).map((param, index) =>
      this.assign(param, param.type === 'RestElement' ? frame.args : (params[index] as Cell), param, context),
    );
    if (!isFunction(node)) {
      const fields = members.filter((one) => one.type.endsWith('Property') && !(one as t.ClassProperty).static);
      for (const field of fields) steps.push(...this.defineMember(field, (closure.instance ??= new Own()), outer));
      const call = { node, name: 'super', args: [], written: [], spread: frame.args, self: frame.self };
      if (!code && frame.superClass)
        this.calls.call(frame.superClass, { ...call, result: new Cell(), isCertain: false });
    }
    this.flow.next([...steps, this.step(code?.body, context, frame.result)]);
    return params;
  }

  private call(node: CallNode, context: Context, out: Cell): Step[] | void {
    const { findings, calls, text } = this;
    const isTag = node.type === 'TaggedTemplateExpression';
    const callee = unwrapped(isTag ? node.tag : node.callee);
    const written = isTag ? [node.quasi, ...node.quasi.expressions] : node.arguments;
    const name = dottedName(callee);
    const helper = helperNamed(name);
    if (callee.type === 'Import') findings.effect(node, 'other');
    const exported =
      this.provided.size && node.type === 'CallExpression' ? exportCallOf(node, text, isExports) : undefined;
    if (exported?.kind === 'star') return this.exportAll(exported.module, context);

    const start = node.start ?? 0;
    const isMarkedPure = /[#@]__PURE__\s*\*\/[\s(]*$/.test(text.slice(Math.max(0, start - 32), start));
    const definesValue = DEFINES_A_VALUE.test(name) && written.every((one) => one.type !== 'Identifier');
    const isBoilerplate = exported || helper === 'interop' || /^(?:require|__toCommonJS)$/.test(name);
    findings.runsCode ||= context.isTop && !isMarkedPure && !definesValue && !isBoilerplate;

    const cells = written.map(() => new Cell());
    const firstSpread = written.findIndex((one) => one.type === 'SpreadElement');
    const spread = firstSpread < 0 ? undefined : new Cell();
    if (spread) cells.fill(spread, firstSpread);
    const isSuper = callee.type === 'Super';
    const call: Call = {
      ...{ node, name, written, spread, isMarkedPure, isCertain: context.isCertain },
      args: spread ? cells.slice(0, firstSpread) : cells,
      isNew: node.type === 'NewExpression',
      self: isSuper ? context.frame.self : undefined,
      result: isSuper ? new Cell() : out,
    };
    const args = written.map((one, index): Step => {
      const cell = cells[index] as Cell;
      // Wrapping a module reads none of its exports yet.
      if (helper === 'interop' && one.type === 'Identifier') return () => this.readVariable(one, context, cell, false);
      return this.step(one, context, cell);
    });
    if (helper) return [...args, () => calls.callHelper(helper, call)];
    const callees = new Cell();
    if (!isMember(callee) || call.isNew)
      return [this.step(callee, context, callees), ...args, () => calls.call(callees, call)];
    const key = keyOf(callee.property, callee.computed);
    return [...this.partsOf(callee, context, callees), ...args, () => calls.callMethod(callees, key, call)];
  }

  /** A compiled `export *` copies the names that exist at that moment. */
  private exportAll(module: t.Node, context: Context): Step[] {
    const modules = new Cell();
    this.flow.each(modules, (value) => value.kind === 'import' && this.findings.mayRead(value.source ?? '', ANY_KEY));
    if (module.type === 'Identifier') return [() => this.readVariable(module, context, modules, false)];
    return [this.step(module, context, modules)];
  }
}
