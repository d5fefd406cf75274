import type * as t from '@babel/types';
import { getBindingIdentifiers } from '@babel/types';
import { isTypeOnly } from '../nodes';
import { childrenOf, isFunction } from './syntax';

export interface Binding {
  scope: Scope;
  /** A declarator, function, class, import specifier or parameter. `var` allows several. */
  declarations: t.Node[];
}

const BLOCK = /^(?:Block|For|ForIn|ForOf|Switch)Statement$|^(?:CatchClause|ClassExpression|StaticBlock|TSModuleBlock)$/;
const HOLDS_STATEMENTS = /(?:Statement|Clause|Case|^Export\w+Declaration)$/;
const NAMED_DECLARATION = /^(?:Function|Class|TSEnum|TSModule|TSImportEquals)Declaration$/;

/** The names that a program, function or block declares. A scope is read only when code in it is looked at. */
export class Scope {
  readonly bindings = new Map<string, Binding>();
  readonly isInFunction: boolean;
  private inner?: Map<t.Node, Scope>;

  constructor(
    node: t.Node,
    private readonly parent?: Scope,
  ) {
    this.isInFunction = isFunction(node) || Boolean(parent?.isInFunction);
    const { id, params = [], param } = node as { id?: t.Node; params?: t.Node[]; param?: t.Node };
    if (id && node.type.endsWith('Expression')) this.declare(id, node);
    for (const one of param ? [param] : params) this.declare(one.type === 'TSParameterProperty' ? one.parameter : one);
    const ownsVars = !node.type.endsWith('Statement') && node.type !== 'CatchClause';
    const body = isFunction(node) && node.body.type === 'BlockStatement' ? node.body : node;
    const pending = childrenOf(body).map((child): [t.Node, boolean] => [child, true]);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [statement, isDirect] = next;
      this.declareStatement(statement, isDirect, ownsVars);
      const isSameScope = statement.type === 'SwitchCase' || statement.type.startsWith('Export');
      if (statement.type === 'ExpressionStatement' || !HOLDS_STATEMENTS.test(statement.type)) continue;
      if (ownsVars || isSameScope)
        for (const child of childrenOf(statement)) pending.push([child, isDirect && isSameScope]);
    }
  }

  find(name: string): Binding | undefined {
    let binding = this.bindings.get(name);
    for (let scope = this.parent; scope && !binding; scope = scope.parent) binding = scope.bindings.get(name);
    return binding;
  }

  /** The scope of the code inside `node`. */
  enter(node: t.Node): Scope {
    if (!BLOCK.test(node.type) && !isFunction(node)) return this;
    const scope = this.inner?.get(node) ?? new Scope(node, this);
    (this.inner ??= new Map()).set(node, scope);
    // A function's body shares the scope of its parameters.
    if (isFunction(node) && node.body.type === 'BlockStatement') (scope.inner ??= new Map()).set(node.body, scope);
    return scope;
  }

  private declareStatement(node: t.Node, isDirect: boolean, ownsVars: boolean): void {
    if (isTypeOnly(node)) return;
    if (node.type === 'VariableDeclaration') {
      if (node.kind === 'var' ? ownsVars : isDirect) for (const one of node.declarations) this.declare(one.id, one);
    } else if (node.type === 'ImportDeclaration') {
      for (const one of node.specifiers) if (!isTypeOnly(one)) this.declare(one.local, one);
    } else if (isDirect && NAMED_DECLARATION.test(node.type)) {
      const { id } = node as t.FunctionDeclaration;
      if (id) this.declare(id, node);
    }
  }

  private declare(pattern: t.Node, declaration: t.Node = pattern): void {
    for (const name of pattern.type === 'Identifier' ? [pattern.name] : Object.keys(getBindingIdentifiers(pattern))) {
      const binding = this.bindings.get(name) ?? { scope: this, declarations: [] };
      binding.declarations.push(declaration);
      this.bindings.set(name, binding);
    }
  }
}

/** Return false to leave out the node's children. */
export type Visit = (node: t.Node, scope: Scope, parent: t.Node | undefined) => boolean | void;

/** Visits all code in the order of the text, without recursion. */
export function walk(root: t.Node, rootScope: Scope, visit: Visit): void {
  const pending: [t.Node, Scope, t.Node | undefined][] = [[root, rootScope, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, scope, parent] = next;
    if (visit(node, scope, parent) === false || node.type === 'Identifier') continue;
    const inner = scope.enter(node);
    // The key of `[name](name) {}`, and the subject of a switch, are outside.
    const outer = (node as t.ObjectMethod).key ?? (node as t.SwitchStatement).discriminant;
    for (const child of childrenOf(node).reverse()) pending.push([child, child === outer ? scope : inner, node]);
  }
}
