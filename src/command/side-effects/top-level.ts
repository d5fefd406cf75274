import type * as t from '@babel/types';
import { visitorKeys } from '../../rewriting/text/parse';
import { childAt, staticText } from '../../rewriting/uses/ast-path';
import { chainOf, factoryIn, kindOfCallee, withoutTypes } from './callees';
import { declaredNames, type DeclaredNames } from './declared-names';

export const STYLE_SHEET = /\.(css|less|s[ac]ss|styl(?:us)?|p(?:ost)?css|sss)(?:\?.*)?$/;

export interface TopLevel {
  /** The first thing that loading the file does, other than define values. */
  effect?: t.Node;
  /** The functions whose calls were taken to only make a value, by their names alone. */
  factories: string[];
}

type Call = t.CallExpression | t.OptionalCallExpression | t.NewExpression | t.TaggedTemplateExpression;

const IS_CALL = /^(?:(?:Optional)?Call|New|TaggedTemplate)Expression$/;
const IS_FUNCTION = /^(?:Arrow)?Function(?:Expression|Declaration)$/;
const MAKES_OBJECT = /^(?:(?:Arrow)?Function|Class|Object|Array|TSEnum)(?:Expression|Declaration)$/;
const ALWAYS_ACTS = /^(?:AwaitExpression|ThrowStatement|Decorator|ImportExpression|DebuggerStatement)$/;

const calleeOf = (call: Call): t.Node => (call.type === 'TaggedTemplateExpression' ? call.tag : call.callee);
const isMarkedPure = (code: string, { start }: t.Node): boolean =>
  /[#@]__PURE__\s*\*\/[\s(]*$/.test(code.slice(Math.max(0, (start ?? 0) - 80), start ?? 0));

/** Walks the code that runs as a file loads. Whatever it cannot show to be harmless counts as an effect. */
class Scanner {
  readonly factories = new Set<string>();
  private readonly names: DeclaredNames;
  private readonly pending: t.Node[] = [];
  /** The calls whose result nothing takes, which can only be there for what they do. */
  private readonly discarded = new Set<t.Node>();

  constructor(
    private readonly program: t.Program,
    private readonly code: string,
    private readonly isPackage: (specifier: string) => boolean,
  ) {
    this.names = declaredNames(program);
  }

  firstEffect(): t.Node | undefined {
    const { pending } = this;
    pending.push(this.program);
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (this.acts(node)) return node;
      for (const child of this.childrenThatRun(node).reverse()) pending.push(child);
    }
    return undefined;
  }

  private childrenThatRun(node: t.Node): t.Node[] {
    if (IS_FUNCTION.test(node.type) || (node as { declare?: boolean }).declare) return [];
    const isMethod = /^(?:Object|Class|ClassPrivate)Method$/.test(node.type);
    const isInstanceField = /^Class\w*Property$/.test(node.type) && !(node as t.ClassProperty).static;
    const keys = isMethod || isInstanceField ? ['decorators', 'key'] : (visitorKeys()[node.type] ?? []);
    const children = keys.flatMap((key) => childAt(node, key) ?? []);
    if (isMethod) children.push(...(node as t.ClassMethod).params.flatMap((p) => childAt(p, 'decorators') ?? []));
    return children.filter((child): child is t.Node => child !== null);
  }

  private acts(node: t.Node): boolean {
    switch (node.type) {
      case 'ImportDeclaration':
        return !node.specifiers.length && node.importKind !== 'type' && !STYLE_SHEET.test(node.source.value);
      case 'ExpressionStatement':
        this.discarded.add(withoutTypes(node.expression));
        return false;
      case 'AssignmentExpression':
        return !this.mayAssign(node.left);
      case 'UpdateExpression':
        return !this.mayAssign(node.argument);
      case 'UnaryExpression':
        if (node.operator === 'void') this.discarded.add(withoutTypes(node.argument));
        return node.operator === 'delete' && !this.mayAssign(node.argument);
      case 'LogicalExpression':
      case 'ConditionalExpression':
      case 'SequenceExpression':
        if (this.discarded.has(node)) for (const child of this.childrenThatRun(node)) this.discarded.add(child);
        return false;
      default:
        return IS_CALL.test(node.type) ? !this.isHarmless(node as Call) : ALWAYS_ACTS.test(node.type);
    }
  }

  private isGlobal(name: string): boolean {
    return !this.names.imported.has(name) && !this.names.local.has(name);
  }

  /** `Button.displayName = …` is harmless if this file made `Button`. After `const proto = Array.prototype` it did not. */
  private isMadeHere(node: t.Node): boolean {
    const value = withoutTypes(node);
    if (MAKES_OBJECT.test(value.type)) return true;
    const chain = chainOf(value);
    const [name = ''] = chain;
    if (this.isGlobal(name)) return /^(?:module(?:\.exports)?|exports)$/.test(chain.join('.'));
    const initial = this.names.local.get(name);
    if (!initial || !(chain.length === 1 || chain.join('.') === `${name}.prototype`)) return false;
    if (!IS_CALL.test(initial.type)) return MAKES_OBJECT.test(initial.type);
    return initial.type === 'NewExpression' || this.factoryOf(initial as Call) !== undefined;
  }

  private mayAssign(target: t.Node): boolean {
    const node = withoutTypes(target);
    if (node.type === 'Identifier') return this.names.local.has(node.name);
    return node.type === 'MemberExpression' && this.isMadeHere(node.object);
  }

  /** Only a package's functions are judged by name. One of the project's own may well register what it makes. */
  private factoryOf(call: Call): string | undefined {
    const chain = chainOf(calleeOf(call));
    const specifier = this.names.imported.get(chain[0] ?? '');
    return specifier !== undefined && this.isPackage(specifier) ? factoryIn(chain) : undefined;
  }

  private isHarmless(call: Call): boolean {
    if (isMarkedPure(this.code, call)) return true;
    const chain = chainOf(calleeOf(call));
    const isGlobal = this.isGlobal(chain[0] ?? '');
    const args = call.type === 'TaggedTemplateExpression' ? [] : call.arguments;
    const [first] = args;
    const isDiscarded = this.discarded.has(call);
    if (isGlobal && chain.join('.') === 'require') return !isDiscarded || STYLE_SHEET.test(staticText(first) ?? '');

    const kind = kindOfCallee(chain, isGlobal);
    if (kind === 'mutating') return first !== undefined && this.isMadeHere(first);
    // `$(window).bind('resize', f)` only shares its name with a method that reads.
    if (kind === 'pure') return !isDiscarded;
    if (kind === 'iterating') {
      const callback = args[isGlobal && /^(?:Array|Object)$/.test(chain[0] ?? '') && chain.length === 2 ? 1 : 0];
      if (!callback || (callback.type === 'Identifier' && callback.name === 'Boolean')) return !isDiscarded;
      return IS_FUNCTION.test(callback.type) && this.pending.push((callback as t.FunctionExpression).body) > 0;
    }
    const factory = isDiscarded ? undefined : this.factoryOf(call);
    if (factory) this.factories.add(factory);
    return factory !== undefined;
  }
}

/** Looks for what a script visibly does as it loads. Style sheets do not count: they are declared by their extension. */
export function scanTopLevel(program: t.Program, code: string, isPackage: (specifier: string) => boolean): TopLevel {
  const scanner = new Scanner(program, code, isPackage);
  const effect = scanner.firstEffect();
  return { effect, factories: effect ? [] : [...scanner.factories] };
}
