import type * as t from '@babel/types';
import { isTypeOnly } from '../../modules/nodes';
import { childAt, type AstPath } from './ast-path';
import type { Locals, NumberedPath, Reference, References } from './reference';
import type { Shape, Shapes } from './roles';

interface Scope {
  parent: Scope | undefined;
  holdsVars: boolean;
  /** The names being looked for that it declares again. */
  shadows?: Set<string>;
}

/** A node on the walk's stack, with what it inherits from its parent. */
interface Visit extends NumberedPath {
  scope: Scope;
  isType: boolean;
  /** Set inside a binding pattern: the scope that its names go to. */
  declaresIn: Scope | undefined;
}

function isShadowed(name: string, scope: Scope | undefined): boolean {
  for (let current = scope; current; current = current.parent) if (current.shadows?.has(name)) return true;
  return false;
}

function varScopeOf(scope: Scope): Scope {
  let current = scope;
  while (!current.holdsVars && current.parent) current = current.parent;
  return current;
}

/**
 * Resolves names to their bindings in one walk of the tree as it is now. Babel's own record of references leaves
 * out types and goes stale as other plugins edit, and bundlers would pay for a full scope analysis.
 * The walk keeps its own stack, since generated code such as a long chain of `+` is deeper than the call stack.
 */
export class Walker {
  private readonly stack: Visit[] = [];
  private readonly candidates: Visit[] = [];

  private redeclared?: Set<string>;
  private hasJsx = false;
  private evalCall: t.Node | undefined;

  constructor(
    private readonly locals: Locals,
    private readonly shapes: Shapes,
  ) {}

  run(program: t.Program): References {
    const { stack } = this;
    this.push(program, undefined, 'program', -1, { parent: undefined, holdsVars: true }, false, undefined);
    for (let count = 0, visit = stack.pop(); visit; count++, visit = stack.pop()) {
      if (visit.enterIndex >= 0) visit.exitIndex = count;
      else {
        visit.enterIndex = count;
        this.enter(visit);
      }
    }

    const byName = new Map<string, Reference[]>();
    // Only now are all declarations known. A value never shadows a type.
    for (const astPath of this.candidates) {
      const { isType, scope } = astPath;
      const { name } = astPath.node as t.Identifier;
      if (!isType && isShadowed(name, scope)) continue;
      const known = byName.get(name);
      if (known) known.push({ astPath, isType });
      else byName.set(name, [{ astPath, isType }]);
    }
    return { byName, redeclared: this.redeclared, hasJsx: this.hasJsx, evalCall: this.evalCall };
  }

  /** Leaves out the leaves that cannot matter, which are most of the tree. */
  private push(
    node: t.Node,
    parent: Visit | undefined,
    key: string,
    index: number,
    scope: Scope,
    isType: boolean,
    declaresIn: Scope | undefined,
  ): void {
    const { type } = node;
    if (type === 'StringLiteral' || type === 'JSXText' || type === 'NumericLiteral') return;
    if (type === 'JSXIdentifier' && !this.locals.has(node.name)) return;
    if (type === 'Identifier' && !this.locals.has(node.name)) {
      if (node.name === 'eval' && key === 'callee') this.evalCall ??= node;
      if (!node.typeAnnotation && !node.decorators) return;
    }
    this.stack.push({ node, parent, key, index, enterIndex: -1, exitIndex: -1, scope, isType, declaresIn });
  }

  private enter(visit: Visit): void {
    const { node, scope: outer, declaresIn } = visit;
    const { type } = node;
    if (type === 'Identifier' || type === 'JSXIdentifier') {
      if (this.locals.has(node.name)) this.noteName(node, visit);
    } else if (type === 'JSXElement' || type === 'JSXFragment') {
      this.hasJsx = true;
      // It comes off the stack a second time after its children.
      this.stack.push(visit);
    } else if (type === 'ExportNamedDeclaration' && node.source) return;

    const shape = this.shapes.of(type);
    const isType = visit.isType || shape.isType || (shape.mayBeMarked && isTypeOnly(node));
    const inner = shape.opensScope ? { parent: outer, holdsVars: this.holdsVars(visit) } : outer;

    // Last child first, so that they come off the stack in source order.
    for (let childIndex = shape.children.length - 1; childIndex >= 0; childIndex--) {
      const { key, role } = shape.children[childIndex] as Shape['children'][number];
      const child = childAt(node, key);
      if (!child || (role === 'key' && !(node as { computed?: boolean }).computed)) continue;
      let scope = inner;
      let declares: Scope | undefined;
      if (role === 'pattern') declares = declaresIn;
      else if (role === 'declarator')
        declares = (visit.parent?.node as t.VariableDeclaration).kind === 'var' ? varScopeOf(outer) : outer;
      else if (role === 'declares-outside') declares = outer;
      else if (role === 'declares-inside') declares = inner;
      else if (role === 'outside' || role === 'key') scope = outer;
      else if (role === 'decorator') scope = declaresIn?.parent ?? outer;

      const childIsType = isType || role === 'type';
      if (!Array.isArray(child)) this.push(child, visit, key, -1, scope, childIsType, declares);
      else {
        for (let index = child.length - 1; index >= 0; index--) {
          const item = child[index];
          if (item) this.push(item, visit, key, index, scope, childIsType, declares);
        }
      }
    }
  }

  private holdsVars({ node, parent }: AstPath): boolean {
    if (node.type === 'BlockStatement') return parent !== undefined && this.shapes.of(parent.node.type).isFunction;
    return node.type === 'StaticBlock' || node.type === 'TSModuleBlock';
  }

  private noteName(node: t.Identifier | t.JSXIdentifier, visit: Visit): void {
    const { name } = node;
    if (visit.declaresIn) {
      if (visit.isType || this.locals.get(name) === node) return;
      (visit.declaresIn.shadows ??= new Set()).add(name);
      (this.redeclared ??= new Set()).add(name);
    } else if (node.type === 'Identifier' || visit.key === 'object' || !/^[a-z]/.test(name)) {
      // `<div>` names an HTML element, but `<div.Item>` reads a variable.
      this.candidates.push(visit);
    }
  }
}
