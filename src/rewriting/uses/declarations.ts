import type * as t from '@babel/types';
import type { Decider } from '../../deciding/decide';
import { exportNameOf, hasAttributes, isTypeOnly } from '../../modules/nodes';

export type Declaration = t.ImportDeclaration | (t.ExportNamedDeclaration & { source: t.StringLiteral });
export type Specifier = t.ImportDeclaration['specifiers'][number] | t.ExportSpecifier;

/** One specifier of an import or re-export from a library. */
export interface Binding {
  decider: Decider;
  declaration: Declaration;
  specifier: Specifier;
  /** An export's name, `default`, or `*` for the namespace. */
  exportName: string;
  /** Unset for a re-export. */
  local: string | undefined;
  isMarkedType: boolean;
}

/** Whether the statement imports or re-exports by name, in a form that can be split. */
export function isSplittable(node: t.Node): node is Declaration {
  const isListing =
    node.type === 'ImportDeclaration' ||
    (node.type === 'ExportNamedDeclaration' &&
      node.source &&
      node.specifiers.every(({ type }) => type === 'ExportSpecifier'));
  return Boolean(isListing) && !isTypeOnly(node) && !hasAttributes(node);
}

export function bindingsOf(declaration: Declaration, decider: Decider): Binding[] {
  return (declaration.specifiers as Specifier[]).map((specifier) => ({
    decider,
    declaration,
    specifier,
    exportName: exportNameOf(specifier),
    local: specifier.type === 'ExportSpecifier' ? undefined : specifier.local.name,
    isMarkedType: isTypeOnly(specifier),
  }));
}

/** The user did not name this specifier, so only what cannot change the program is done to it. */
export const isCatchAll = ({ rule }: Decider): boolean => rule.matchedBy === 'catch-all';

/**
 * Whether the binding stands for the whole library, as in `import * as K` or `import _ from 'lodash'`.
 * Under the catch-all, `default` is an export like any other.
 */
export const isObject = ({ exportName, specifier, decider }: Binding): boolean =>
  specifier.type === 'ImportNamespaceSpecifier' || (exportName === 'default' && !isCatchAll(decider));

/** The local names, each with the identifier that declares it. */
export function localsOf(bindings: Iterable<Binding>): Map<string, t.Node> {
  const locals = new Map<string, t.Node>();
  for (const { local, specifier } of bindings) if (local !== undefined) locals.set(local, specifier.local);
  return locals;
}
