import type * as t from '@babel/types';
import { getBindingIdentifiers } from '@babel/types';
import { isTypeOnly } from '../nodes';
import { addChildren, childrenOf, FUNCTION_TYPES, isFunction } from './syntax';

export interface Binding {
  scope: Scope;
  /** A declarator, function, class, import specifier or parameter. `var` allows several. */
  declarations: t.Node[];
}

const OPENS_SCOPE = new Set([
  ...FUNCTION_TYPES,
  ...['Block', 'For', 'ForIn', 'ForOf', 'Switch'].map((kind) => `${kind}Statement`),
  ...['CatchClause', 'ClassExpression', 'StaticBlock', 'TSModuleBlock'],
]);
const HOLDS_STATEMENTS = /(?:Statement|Clause|Case|^Export\w+Declaration)$/;
const NAMED_DECLARATION = /^(?:Function|Class|TSEnum|TSModule|TSImportEquals)Declaration$/;

/** The names that a program, function or block declares. A scope is read only when a name is looked for in it. */
export class Scope {
  readonly isInFunction: boolean;
  private bindings?: Map<string, Binding>;
  private inner?: Map<t.Node, Scope>;

  constructor(
    private readonly node: t.Node,
    private readonly parent?: Scope,
  ) {
    this.isInFunction = Boolean(parent?.isInFunction) || isFunction(node);
  }

  find(name: string): Binding | undefined {
    let binding = (this.bindings ?? this.read()).get(name);
    for (let scope = this.parent; scope && !binding; scope = scope.parent)
      binding = (scope.bindings ?? scope.read()).get(name);
    return binding;
  }

  /** The scope of the code inside `node`. */
  enter(node: t.Node): Scope {
    // A function's body shares the scope of its parameters.
    if (!OPENS_SCOPE.has(node.type) || this.isBodyOfFunction(node)) return this;
    let scope = this.inner?.get(node);
    if (!scope) (this.inner ??= new Map()).set(node, (scope = new Scope(node, this)));
    return scope;
  }

  private isBodyOfFunction(node: t.Node): boolean {
    return node.type === 'BlockStatement' && isFunction(this.node) && this.node.body === node;
  }

  private read(): Map<string, Binding> {
    const { node } = this;
    this.bindings = new Map();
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
    return this.bindings;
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
      const binding = this.bindings?.get(name) ?? { scope: this, declarations: [] };
      binding.declarations.push(declaration);
      this.bindings?.set(name, binding);
    }
  }
}

/** Return false to leave out the node's children. */
export type Visit = (node: t.Node, scope: Scope, parent: t.Node | undefined) => boolean | void;

/** Visits all code in the order of the text, without recursion. */
export function walk(root: t.Node, rootScope: Scope, visit: Visit): void {
  // Three stacks, since a tuple for each node takes longer than the visit.
  const [nodes, scopes, parents] = [[root], [rootScope], [undefined as t.Node | undefined]];
  const children: t.Node[] = [];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    const scope = scopes.pop() as Scope;
    if (visit(node, scope, parents.pop()) === false || node.type === 'Identifier') continue;
    const inner = scope.enter(node);
    // The key of `[name](name) {}`, and the subject of a switch, are outside.
    const outer = inner !== scope && ((node as t.ObjectMethod).key ?? (node as t.SwitchStatement).discriminant);
    addChildren(node, children);
    for (let child = children.pop(); child; child = children.pop()) {
      nodes.push(child);
      scopes.push(child === outer ? scope : inner);
      parents.push(node);
    }
  }
}
