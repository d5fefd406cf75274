import type * as t from '@babel/types';
import { isTypeOnly } from '../nodes';
import { callSteps } from './call-expressions';
import { Calls } from './calls';
import { truthOf } from './conditions';
import { defineClass, defineFunction, defineMember, enterFunction } from './definitions';
import { isCompilerFiller } from './export-helpers';
import type { Findings } from './findings';
import { Objects } from './objects';
import { maybe, type Context, type Run, type Step } from './run';
import type { Binding, Scope } from './scope';
import { ANY_KEY, childrenOf, isFunction, keyOf, unwrapped } from './syntax';
import { Cell, Own, type Flow } from './values';
import { assign, assignment, partsOf, readVariable } from './variables';

const LITERALS = new Set(['String', 'Numeric', 'Boolean', 'Null', 'RegExp', 'BigInt'].map((kind) => `${kind}Literal`));
const NOTHING: Step = () => {};
const dropped = (): Cell => Object.assign(new Cell(), { isDropped: true });

/** Follows the code that runs as a module loads. Each function is followed once, with the arguments of all its calls. */
export class Evaluator implements Run {
  readonly variables = new Map<Binding, Cell>();
  readonly provided = new Map<string, Cell>();
  readonly objects: Objects;
  readonly calls: Calls;

  constructor(
    readonly text: string,
    readonly flow: Flow,
    readonly findings: Findings,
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
    this.calls = new Calls(flow, findings, this.objects, (closure, call) => enterFunction(this, closure, call));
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

  step(node: t.Node | null | undefined, context: Context, result?: Cell): Step {
    if (!node || LITERALS.has(node.type)) return NOTHING;
    return () => this.flow.next(this.evaluate(unwrapped(node), context, result ?? new Cell()) ?? []);
  }

  /** Gives the steps that put the node's values into `result`. */
  private evaluate(node: t.Node, outer: Context, result: Cell): Step[] | void {
    const { flow, findings, objects } = this;
    if (isTypeOnly(node)) return;
    if (isFunction(node)) return defineFunction(this, node, outer, result);
    const scope = outer.scope.enter(node);
    const context = scope === outer.scope ? outer : { ...outer, scope };
    const step = (part: t.Node | null | undefined, cell?: Cell): Step => this.step(part, context, cell);
    const [left, right] = [new Cell(), new Cell()];
    switch (node.type) {
      case 'JSXIdentifier':
      case 'Identifier':
        return readVariable(this, node, context, result, true);
      case 'ThisExpression':
        return flow.copy(context.frame.self, result);
      case 'Super':
        flow.copy(context.frame.superClass, result);
        return void (context.frame.superClass && objects.read(context.frame.superClass, 'prototype', result));
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        objects.read(left, keyOf(node.property, node.computed), result);
        return partsOf(this, node, context, left);
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return callSteps(this, node, context, result);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return defineClass(this, node, context, result);
      case 'ObjectExpression': {
        const object = new Own();
        return [
          ...node.properties.flatMap((one) => defineMember(this, one, object, context)),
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
        return [step(node.init, right), assign(this, node.id, right, node, context)];
      case 'AssignmentExpression':
        return assignment(this, node, context, result);
      case 'UpdateExpression':
        findings.runsCode = true;
        return [step(node.argument), assign(this, node.argument, right, node, context)];
      case 'UnaryExpression':
        if (node.operator !== 'delete')
          return [step(node.argument, node.operator === 'void' || result.isDropped ? dropped() : undefined)];
        findings.runsCode = true;
        return [assign(this, node.argument, right, node, context)];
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
          assign(this, target, left, node, context),
          this.step(node.body, maybe(context)),
        ];
      }
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return [assign(this, node.id, flow.cellOf(new Own()), node, context), ...this.restOf(node, context)];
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
}
