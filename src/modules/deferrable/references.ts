import type * as t from '@babel/types';
import { walk, type Binding, type Scope } from '../load-time/scope';
import { ANY_KEY, isMember, keyOf } from '../load-time/syntax';
import { GLOBAL_OBJECTS } from '../load-time/values';
import { textOf } from '../nodes';

export interface Reference {
  node: t.Identifier;
  /** `a.b`, `a.b()`, anything else that reads it, `{ a }`, or `a = …`. */
  role: 'member' | 'method' | 'whole' | 'shorthand' | 'written';
  key?: string;
  isConstructed: boolean;
}

export interface References {
  byBinding: Map<Binding, Reference[]>;
  /** The number of `require` calls for each source, anywhere. */
  requires: Map<string, number>;
  /** For each global, and each `a` of `window.a`, whether it is written. */
  globals: Map<string, boolean>;
  /** The exports and top-level variables that a function writes to, as `count` in `() => exports.count++`. */
  changing: Set<string>;
}

const NONE: readonly t.Node[] = [];

function targetsOf(node: t.Node): readonly (t.Node | null)[] {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return [node.left];
    case 'UpdateExpression':
    case 'RestElement':
      return [node.argument];
    case 'ArrayPattern':
      return node.elements;
    case 'ObjectPattern':
      return node.properties.map((one) => (one.type === 'ObjectProperty' ? one.value : one));
    default:
      return NONE;
  }
}

/**
 * Finds each use of these top-level variables. `declared` are the names in their declarations. With `otherNames`,
 * `globals` and `changing` tell only of those names and of `eval`, which spares reading most scopes.
 */
export function findVariableUses(
  program: t.Program,
  top: Scope,
  declared: ReadonlySet<t.Node>,
  otherNames?: readonly string[],
): References {
  const found: References = { byBinding: new Map(), requires: new Map(), globals: new Map(), changing: new Set() };
  const { byBinding } = found;
  const names = [...declared].map((node) => (node as t.Identifier).name);
  for (const name of names) byBinding.set(top.find(name) as Binding, []);
  const wanted = otherNames && new Set([...names, ...otherNames, ...GLOBAL_OBJECTS, 'exports', 'eval']);
  const [written, called, constructed] = [new Set<t.Node | null | undefined>(), new Set<t.Node>(), new Set<t.Node>()];
  const noteGlobal = (name: string, node: t.Node): unknown =>
    found.globals.set(name, written.has(node) || Boolean(found.globals.get(name)));

  walk(program, top, (node, scope, parent) => {
    if (node.type !== 'Identifier') {
      for (const target of targetsOf(node)) written.add(target);
      if (node.type === 'TaggedTemplateExpression') called.add(node.tag);
      if (node.type === 'NewExpression') {
        let head: t.Node = node.callee;
        while (isMember(head)) head = head.object;
        constructed.add(head);
      }
      if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression') return;
      if (isMember(node.callee)) called.add(node.callee);
      const source = (node.callee as t.Identifier).name === 'require' ? textOf(node.arguments[0]) : undefined;
      if (source !== undefined) found.requires.set(source, (found.requires.get(source) ?? 0) + 1);
      return;
    }
    if (wanted && !wanted.has(node.name)) return;
    const binding = scope.find(node.name);
    const member = parent && isMember(parent) && parent.object === node ? parent : undefined;
    const key = member && keyOf(member.property, member.computed);
    if (scope.isInFunction) {
      if (binding?.scope === top && written.has(node)) found.changing.add(node.name);
      if (!binding && node.name === 'exports' && key && written.has(member)) found.changing.add(key);
    }
    if (!binding) {
      noteGlobal(node.name, node);
      if (member && key && GLOBAL_OBJECTS.includes(node.name)) noteGlobal(key, member);
      return;
    }
    const references = declared.has(node) ? undefined : byBinding.get(binding);
    if (!references) return;
    let role: Reference['role'] = 'whole';
    if (written.has(node)) role = 'written';
    else if ((parent as t.ObjectProperty).shorthand) role = 'shorthand';
    else if (member && !member.optional) role = !called.has(member) ? 'member' : key === ANY_KEY ? 'whole' : 'method';
    references.push({ node, role, key, isConstructed: constructed.has(node) });
  });
  return found;
}
