import type * as t from '@babel/types';
import { shapesFor, type Shapes } from './roles';
import { childAt, type Site, type VisitorKeys } from './site';

export interface Reference {
  name: string;
  site: Site;
  isType: boolean;
}

export interface References {
  byName: Map<string, Reference[]>;
  hasJsx: boolean;
  /** A direct `eval`, which can read any name. */
  evalCall: t.Node | undefined;
}

/** Each name to look for, with the identifier that declares it. */
export type Wanted = ReadonlyMap<string, t.Node>;

interface Scope {
  parent: Scope | undefined;
  holdsVars: boolean;
  /** The wanted names that it declares anew. */
  shadows?: Set<string>;
}

function isShadowed(name: string, scope: Scope | undefined): boolean {
  for (let current = scope; current; current = current.parent) if (current.shadows?.has(name)) return true;
  return false;
}

function varScopeOf(scope: Scope): Scope {
  return scope.holdsVars || !scope.parent ? scope : varScopeOf(scope.parent);
}

function isErased(node: t.Node): boolean {
  const { exportKind, declare } = node as { exportKind?: string; declare?: boolean };
  return exportKind === 'type' || declare === true;
}

/**
 * Resolves names to their bindings in one walk of the tree as it is now. Babel's own record of references leaves
 * out types and goes stale as other plugins edit, and bundlers would pay for a full scope analysis.
 */
class Walker {
  private readonly candidates: (Reference & { scope: Scope })[] = [];
  private readonly shapes: Shapes;
  private clock = 0;
  private hasJsx = false;
  private evalCall: t.Node | undefined;

  constructor(
    private readonly wanted: Wanted,
    visitorKeys: VisitorKeys,
  ) {
    this.shapes = shapesFor(visitorKeys);
  }

  run(program: t.Program): References {
    this.visit(program, undefined, 'program', -1, { parent: undefined, holdsVars: true }, false, undefined);
    const byName = new Map<string, Reference[]>();
    // Only now are all declarations known. A value never shadows a type.
    for (const reference of this.candidates) {
      if (!reference.isType && isShadowed(reference.name, reference.scope)) continue;
      const known = byName.get(reference.name);
      if (known) known.push(reference);
      else byName.set(reference.name, [reference]);
    }
    return { byName, hasJsx: this.hasJsx, evalCall: this.evalCall };
  }

  private visit(
    node: t.Node,
    parent: Site | undefined,
    key: string,
    index: number,
    outer: Scope,
    inType: boolean,
    declaresIn: Scope | undefined,
  ): void {
    const { type } = node;
    if (type === 'StringLiteral' || type === 'JSXText' || type === 'NumericLiteral') return;
    if (type === 'Identifier' || type === 'JSXIdentifier') {
      if (this.wanted.has(node.name))
        this.note(node, { node, parent, key, index, entered: this.clock++, left: 0 }, outer, inType, declaresIn);
      else if (node.name === 'eval' && key === 'callee') this.evalCall ??= node;
      if (type === 'JSXIdentifier' || !(node.typeAnnotation || node.decorators)) return;
    } else if (type === 'JSXElement' || type === 'JSXFragment') this.hasJsx = true;
    else if (type === 'ExportNamedDeclaration' && node.source) return;

    const shape = this.shapes.of(type);
    if (!shape.children.length) return;
    const site: Site = { node, parent, key, index, entered: this.clock++, left: 0 };
    const isType = inType || shape.isType || (shape.mayBeMarked && isErased(node));
    const inner = shape.opensScope ? { parent: outer, holdsVars: this.holdsVars(site) } : outer;

    for (const { key: childKey, role } of shape.children) {
      if (role === 'key' && !(node as { computed?: boolean }).computed) continue;
      const child = childAt(node, childKey);
      if (!child) continue;
      let scope = inner;
      let declares: Scope | undefined;
      if (role === 'pattern') declares = declaresIn;
      else if (role === 'declarator')
        declares = (parent?.node as t.VariableDeclaration).kind === 'var' ? varScopeOf(outer) : outer;
      else if (role === 'declares-outside') declares = outer;
      else if (role === 'declares-inside') declares = inner;
      else if (role === 'outside' || role === 'key') scope = outer;
      else if (role === 'decorator') scope = declaresIn?.parent ?? outer;

      const childIsType = isType || role === 'type';
      if (!Array.isArray(child)) this.visit(child, site, childKey, -1, scope, childIsType, declares);
      else {
        for (let place = 0; place < child.length; place++) {
          const item = child[place];
          if (item) this.visit(item, site, childKey, place, scope, childIsType, declares);
        }
      }
    }
    site.left = this.clock++;
  }

  private holdsVars({ node, parent }: Site): boolean {
    if (node.type === 'BlockStatement') return parent !== undefined && this.shapes.of(parent.node.type).isFunction;
    return node.type === 'StaticBlock' || node.type === 'TSModuleBlock';
  }

  private note(
    node: t.Identifier | t.JSXIdentifier,
    site: Site,
    scope: Scope,
    isType: boolean,
    declaresIn: Scope | undefined,
  ): void {
    const { name } = node;
    if (declaresIn) {
      if (!isType && this.wanted.get(name) !== node) (declaresIn.shadows ??= new Set()).add(name);
    } else if (node.type === 'Identifier' || site.key === 'object' || !/^[a-z]/.test(name)) {
      this.candidates.push({ name, site, isType, scope });
    }
  }
}

/** In `import Alias = K.Member`, K is a value only if the alias is one. */
function settleAliases(program: t.Program, { byName }: References, visitorKeys: VisitorKeys): void {
  if (!program.body.some((statement) => statement.type === 'TSImportEqualsDeclaration')) return;
  for (const reference of [...byName.values()].flat()) {
    let site = reference.site;
    while (site.parent?.node.type === 'TSQualifiedName') site = site.parent;
    const alias = site.parent?.node;
    if (alias?.type !== 'TSImportEqualsDeclaration' || alias.isExport || site.parent?.key === 'declaration') continue;
    const uses =
      new Walker(new Map([[alias.id.name, alias.id]]), visitorKeys).run(program).byName.get(alias.id.name) ?? [];
    reference.isType = uses.every(({ isType }) => isType);
  }
}

export function findReferences(program: t.Program, wanted: Wanted, visitorKeys: VisitorKeys): References {
  const references = new Walker(wanted, visitorKeys).run(program);
  settleAliases(program, references, visitorKeys);
  return references;
}
