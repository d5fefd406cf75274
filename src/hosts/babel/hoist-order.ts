import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Target } from '../../deciding/target';
import { nameOf } from '../../modules/nodes';
import type { Rule } from '../../options/rule';
import { isStyleSheet } from '../../resolve/extensions';
import type { Plan } from '../../rewriting/uses/plan';
import type { References } from '../../rewriting/uses/reference';
import { visitOrderOf } from '../../rewriting/uses/reference-facts';
import type { LoadedPlugin } from './file';
import { importsOnUse, isOurs } from './other-plugins';

/** When an import would have been added: at which visit of the traversal, and by which plugin of the pass. */
type Moment = readonly [visitOrder: number, pluginIndex: number];

const isEarlier = (a: Moment, b: Moment): boolean => (a[0] - b[0] || a[1] - b[1]) < 0;

/** What a name shares with the identifiers that Babel generates from it: `Button` and `_Button2`. */
const stemOf = (name: string): string => name.replace(/^_+|\d+$/g, '');

const isBareImport = (node: t.Node | undefined): node is t.ImportDeclaration =>
  node?.type === 'ImportDeclaration' && !node.specifiers.length;

/**
 * babel-plugin-import and its relatives each put a new import above all others, so beside one another their imports
 * interleave in the order of use. Ours are all written at once. This moves them up between the other plugin's, so
 * that the style sheets keep their order when only one of the plugins is replaced by this one.
 */
export class HoistOrder {
  private readonly declarations: t.ImportDeclaration[];
  private readonly instanceIndexes: number[];
  private readonly ruleIndexes = new Map<Rule, number>();
  private readonly ours = new Map<string, Moment>();
  private readonly ourStatements = new Set<t.Node>();
  private readonly theirs = new Map<string, { moment: Moment; specifier: string }>();

  /** Call it before the traversal. */
  constructor(
    program: t.Program,
    private readonly plugins: readonly LoadedPlugin[],
  ) {
    this.declarations = program.body.filter((node) => node.type === 'ImportDeclaration');
    this.instanceIndexes = plugins.flatMap((plugin, index) => (isOurs(plugin) ? [index] : []));
  }

  addInstance(rules: readonly Rule[]): void {
    const pluginIndex = this.instanceIndexes.shift() ?? this.plugins.length;
    for (const rule of rules) this.ruleIndexes.set(rule, pluginIndex);
  }

  /** Adds the names that the other plugin may take, so that one walk numbers its uses and ours. */
  addLocals(locals: Map<string, t.Node>): void {
    for (const { specifiers } of this.declarations) for (const { local } of specifiers) locals.set(local.name, local);
  }

  /** `names` holds the generated name of each target, and `added` the statements written for the plan. */
  record(references: References, plan: Plan, names: ReadonlyMap<Target, string>, added: readonly NodePath[]): void {
    const ownSpecifiers = new Set<string>();
    for (const { target, visitOrder, binding } of plan.plannedImports) {
      const { rule } = binding.decider;
      const name = names.get(target);
      ownSpecifiers.add(rule.libraryName);
      if (name !== undefined && rule.importOrder === 'hoist')
        this.ours.set(name, [visitOrder, this.ruleIndexes.get(rule.configured ?? rule) ?? 0]);
    }
    for (const { node } of added) this.ourStatements.add(node);
    for (const declaration of this.declarations)
      if (!ownSpecifiers.has(declaration.source.value)) this.recordTheirs(declaration, references);
  }

  private recordTheirs(
    { source: { value: specifier }, specifiers }: t.ImportDeclaration,
    { byName }: References,
  ): void {
    const indexFor = (libraryName: string | undefined): number =>
      this.plugins.findIndex((plugin) => importsOnUse(plugin) && plugin.options?.libraryName === libraryName);
    const pluginIndex = indexFor(specifier) >= 0 ? indexFor(specifier) : indexFor(undefined);
    if (pluginIndex < 0) return;
    for (const item of specifiers) {
      for (const reference of byName.get(item.local.name) ?? []) {
        const moment: Moment = [visitOrderOf(reference), pluginIndex];
        const parent = reference.astPath.parent?.node;
        const hints = [item.local.name];
        if (item.type === 'ImportSpecifier') hints.push(nameOf(item.imported));
        else if (parent?.type === 'MemberExpression' && parent.property.type === 'Identifier')
          hints.push(parent.property.name);
        for (const stem of hints.map(stemOf)) {
          const known = this.theirs.get(stem);
          if (!reference.isType && (!known || isEarlier(moment, known.moment)))
            this.theirs.set(stem, { moment, specifier });
        }
      }
    }
  }

  /** The body with each of our imports, and its styles, above those that the other plugin added before it. */
  reorder(body: readonly t.Statement[]): t.Statement[] {
    const result: t.Statement[] = [];
    /** The first statement of each import that the other plugin added, from the top. */
    const starts: { node: t.Statement; moment: Moment }[] = [];
    const startOfStyles = (isStyle: (node: t.ImportDeclaration) => boolean): number => {
      let index = result.length;
      for (let above = result[index - 1]; isBareImport(above) && isStyle(above); above = result[index - 1]) index--;
      return index;
    };
    for (const node of body) {
      const isGenerated = !node.loc || this.ourStatements.has(node);
      const name = node.type === 'ImportDeclaration' && isGenerated ? node.specifiers[0]?.local.name : undefined;
      const moment = name === undefined ? undefined : this.ours.get(name);
      const theirs = name === undefined || this.ourStatements.has(node) ? undefined : this.theirs.get(stemOf(name));
      const earlier = moment && starts.find((start) => isEarlier(start.moment, moment));
      if (earlier) {
        const styles = result.splice(startOfStyles((above) => this.ourStatements.has(above)));
        result.splice(result.indexOf(earlier.node), 0, ...styles, node);
        continue;
      }
      if (theirs) {
        const index = startOfStyles(
          (above) =>
            !this.ourStatements.has(above) &&
            (above.source.value.startsWith(`${theirs.specifier}/`) || isStyleSheet(above.source.value)),
        );
        starts.push({ node: result[index] ?? node, moment: theirs.moment });
      }
      result.push(node);
    }
    return result;
  }
}
