import type * as t from '@babel/types';
import { exportCallOf } from '../load-time/export-helpers';
import { helperNamed } from '../load-time/known-calls';
import type { Binding, Scope } from '../load-time/scope';
import { ANY_KEY, dottedName, keyOf } from '../load-time/syntax';
import { textOf } from '../nodes';
import { findVariableUses, type Reference, type References } from './references';
import type { Site, Variable } from './types';

/** Room for `À()` and `(À())`. No edit may move a column. */
const CALL_LENGTH = 3;
const BRACKETED_LENGTH = 5;
/** Names of one letter run out after these, and the next have two. */
export const SHORT_NAMES = 40;

/** Babel wraps a `require` whose default is used too. Its helper gives a module that marks `__esModule` as it is. */
const WHOLE_MODULE = /^(?:_interopRequireWildcard\(require\([^()]*\)\)$|require\()/;

interface Candidate extends Omit<Site, 'base' | 'variables'> {
  base?: Candidate;
  /** The mention of the base's variable, which moves with the expression. */
  mention?: t.Node;
  ids: [id: t.Identifier, key: string | undefined][];
  variables?: Variable[];
  /** How many properties lie between the module and its value. */
  depth?: number;
}

const rangeOf = (node: t.Node): [number, number] => [node.start ?? 0, node.end ?? 0];

function idsOf(pattern: t.Node): Candidate['ids'] | undefined {
  if (pattern.type === 'Identifier') return [[pattern, undefined]];
  if (pattern.type !== 'ObjectPattern') return undefined;
  const ids: Candidate['ids'] = [];
  for (const one of pattern.properties) {
    if (one.type !== 'ObjectProperty' || one.value.type !== 'Identifier' || one.computed) return undefined;
    if (keyOf(one.key, false) === ANY_KEY) return undefined;
    ids.push([one.value, keyOf(one.key, false)]);
  }
  return ids.length ? ids : undefined;
}

/** Finds the top-level code of a CommonJS module that can wait until its value is first used. */
export class SiteFinder {
  readonly references: References;
  private readonly candidates: Candidate[] = [];
  private readonly byName = new Map<string, Candidate>();
  /** Mentions that need no edit. */
  private readonly handled = new Set<t.Node | undefined>();
  private editedVariables = 0;

  constructor(
    program: t.Program,
    private readonly scope: Scope,
    private readonly text: string,
    private readonly mayDefer: (source: string) => boolean,
    otherNames?: readonly string[],
  ) {
    for (const statement of scope.find('require') ? [] : program.body) {
      if (statement.type === 'VariableDeclaration') this.readDeclaration(statement);
      if (statement.type !== 'ExpressionStatement') continue;
      const { expression } = statement;
      for (const one of expression.type === 'SequenceExpression' ? expression.expressions : [expression])
        this.readExpression(one);
    }
    const declared = new Set(this.candidates.flatMap(({ ids }) => ids.map(([id]) => id)));
    this.references = findVariableUses(program, scope, declared, otherNames);
  }

  sites(): Site[] {
    // `eval` may name any variable, and the added code needs the real `globalThis`.
    if (this.references.globals.has('eval') || this.scope.find('globalThis')) return [];
    // From the last, since a site that stays has ordinary uses of the one that it starts from.
    const kept = [...this.candidates]
      .reverse()
      .filter((candidate) => this.accept(candidate))
      .reverse();
    const indexes = new Map(kept.map((candidate, index) => [candidate, index]));
    return kept.map(({ kind, source, start, end, value, base, variables = [], keyword, target, isStar, isCopy }) => ({
      ...{ kind, source, start, end, value, variables, keyword, target, isStar, isCopy },
      // -1 where the base stays as it is written.
      base: base && (indexes.get(base) ?? -1),
    }));
  }

  private readDeclaration(declaration: t.VariableDeclaration): void {
    if (!/^(?:var|let|const)$/.test(declaration.kind)) return;
    for (const { id, init } of declaration.declarations) {
      const ids = idsOf(id);
      const isOnly = ids?.every(([{ name }]) => this.scope.find(name)?.declarations.length === 1);
      const candidate =
        ids && isOnly && init ? this.add('variable', init, init, id.type === 'Identifier' ? 0 : 1) : undefined;
      if (!candidate || !ids) continue;
      candidate.ids = ids;
      if (declaration.kind !== 'var') candidate.keyword = declaration.start ?? 0;
      for (const [{ name }] of ids) this.byName.set(name, candidate);
    }
  }

  private readExpression(node: t.Node): void {
    if (node.type === 'AssignmentExpression' && node.operator === '=' && node.left.type === 'MemberExpression') {
      const [object, key] = [dottedName(node.left.object), keyOf(node.left.property, node.left.computed)];
      if (!/^(?:module\.)?exports$/.test(object) || key === ANY_KEY || key.startsWith('__')) return;
      const candidate = this.add('export', node, node.right);
      if (candidate) Object.assign(candidate, { target: [object, key], isCopy: true });
    }
    if (node.type !== 'CallExpression') return;
    if (dottedName(node.callee) === 'require') return void this.add('bare', node, node);
    const call = exportCallOf(node, this.text);
    if (call?.kind !== 'star') return;
    const { module } = call;
    const isPlain = module.type === 'CallExpression' && dottedName(module.callee) === 'require';
    const candidate = isPlain ? this.add('star', module, module) : this.byName.get((module as t.Identifier).name);
    if (!candidate || candidate.base || candidate.depth || !WHOLE_MODULE.test(this.text.slice(...candidate.value)))
      return;
    candidate.isStar = true;
    this.handled.add(module);
  }

  /** Takes `require('a')` or a variable that holds one, inside any interop helpers and followed by a property. A pattern has `taken` one. */
  private add(kind: Site['kind'], replaced: t.Node, value: t.Node, taken = 0): Candidate | undefined {
    let [node, isCopy, depth] = [value, taken > 0, taken];
    for (;;) {
      if (node.type === 'MemberExpression' && keyOf(node.property, node.computed) !== ANY_KEY) {
        [node, isCopy, depth] = [node.object, true, depth + 1];
        continue;
      }
      if (node.type !== 'CallExpression' || helperNamed(dottedName(node.callee)) !== 'interop') break;
      const [first, ...rest] = node.arguments;
      if (!first || rest.some((one) => one.type !== 'NumericLiteral' && one.type !== 'BooleanLiteral'))
        return undefined;
      [node, isCopy] = [first, isCopy || !/default/i.test(dottedName(node.callee))];
    }
    const base = node.type === 'Identifier' ? this.byName.get(node.name) : undefined;
    // `list.length` in `require('./a').list.length` may be another by the time that it is used.
    if (depth + (base?.depth ?? 0) > 1) return undefined;
    const isRequire = node.type === 'CallExpression' && (node.callee as t.Identifier).name === 'require';
    const source = base?.source ?? (isRequire ? textOf((node as t.CallExpression).arguments[0]) : undefined);
    const [start, end] = rangeOf(replaced);
    // Room for `À(1234,module.exports)` on the first line.
    const room =
      3 +
      String(this.candidates.length).length +
      (kind === 'export' ? 1 + dottedName((replaced as t.AssignmentExpression).left).lastIndexOf('.') : 0);
    if (source === undefined || !this.mayDefer(source) || end - start < room) return undefined;
    if (/[\r\n]/.test(this.text.slice(start, start + room))) return undefined;
    const candidate: Candidate = {
      kind,
      source,
      start,
      end,
      value: rangeOf(value),
      ids: [],
      base,
      mention: base && node,
    };
    candidate.depth = depth + (base?.depth ?? 0);
    if (isCopy) candidate.isCopy = true;
    this.candidates.push(candidate);
    return candidate;
  }

  private referencesOf(name: string): Reference[] {
    return this.references.byBinding.get(this.scope.find(name) as Binding) ?? [];
  }

  private accept(candidate: Candidate): boolean {
    const { mention, ids } = candidate;
    const isWritten = ({ role }: Reference): boolean => role === 'written';
    if (mention && this.referencesOf((mention as t.Identifier).name).some(isWritten)) return false;
    const variables = ids.map(([{ name }, key]) => this.variableOf(name, key));
    if (!variables.every((one): one is Variable => one !== undefined)) return false;
    candidate.variables = variables;
    this.handled.add(mention);
    return true;
  }

  private variableOf(name: string, key: string | undefined): Variable | undefined {
    const references = this.referencesOf(name).filter(({ node }) => !this.handled.has(node));
    if (references.some(({ role }) => role === 'written' || role === 'shorthand')) return undefined;
    const read = new Set(references.flatMap((one) => (one.role === 'member' ? [one.key] : [])));
    const isWhole = (one: Reference): boolean =>
      one.role === 'whole' || (one.role === 'method' && (read.has(one.key) || read.has(ANY_KEY)));
    const whole = references.filter(isWhole);
    const longer = whole.length && this.editedVariables++ >= SHORT_NAMES ? 1 : 0;
    const fits = ({ node, isConstructed }: Reference): boolean =>
      (node.end ?? 0) - (node.start ?? 0) === name.length &&
      name.length >= longer + (isConstructed ? BRACKETED_LENGTH : CALL_LENGTH);
    if (!whole.every(fits) || this.editedVariables > SHORT_NAMES ** 2) return undefined;
    const methods = references.flatMap((one) => (one.role === 'method' && !isWhole(one) ? [one.key ?? ''] : []));
    const wholeUses = whole.map(({ node, isConstructed }): [number, boolean] => [node.start ?? 0, isConstructed]);
    return { name, key, methods: [...new Set(methods)], wholeUses };
  }
}
