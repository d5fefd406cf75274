import { resolve } from 'node:path';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Respell } from '../../deciding/decide';
import type { Host } from '../../deciding/host';
import { matchRule } from '../../deciding/match-rule';
import { isTypeOnly } from '../../modules/nodes';
import type { Rule } from '../../options/rule';
import type { CallbackFile } from '../../options/types';
import type { Project } from '../../project/project';
import { Deciders } from '../../rewriting/uses/deciders';
import { isSplittable, type Declaration } from '../../rewriting/uses/declarations';
import type { Load } from '../../rewriting/uses/destructured-calls';
import { findLoadingCalls, findLoadingStatements, mayHaveLoadingCalls, mockedBy } from '../../rewriting/uses/loads';
import type { Reporter } from '../../rewriting/uses/reporter';
import { Shapes } from '../../rewriting/uses/roles';
import type { Caller } from './caller';
import { splitCalls } from './calls';
import { moduleFormatOf, type BabelFile, type Types } from './file';
import { hostOf } from './host';
import { othersVisitImports } from './other-plugins';
import { replaceBody } from './paths';
import { lowerLateImports } from './restore';
import { hoistOrderOf, Splitter, type FileState } from './splitter';
import { jestPassOf } from './under-jest';

/** Another plugin's own nodes have no position. */
const isAsWritten = ({ loc, specifiers }: Declaration): boolean =>
  Boolean(loc) && specifiers.length > 0 && (specifiers as t.Node[]).every((specifier) => specifier.loc);

/**
 * One file's pass through all instances of the plugin. A named library's imports are split as soon as other plugins
 * have visited them. The catch-all waits for the end of the program, since plugins and macros recognise their own
 * libraries by specifier. What other plugins go on to use, and types that stay in the output, are imported last.
 */
export class Session {
  readonly deciders: Deciders;
  readonly rules: Rule[] = [];
  private readonly state: FileState;
  private readonly loadingStatements: Load[];
  private loadingCalls?: Load[];
  private mocked?: ReadonlySet<string>;
  /** Declarations to leave as they are. */
  private readonly settled = new Set<t.Node>();
  private readonly lateStatements = new Set<t.Node>();
  private splitter?: Splitter;
  /** The last import of a named library. Null once it has been visited. */
  private lastDeclaration?: t.Node | null;
  private readonly followsModuleTransform: boolean;
  /** An empty first statement. It is visited after every plugin's `Program.enter`, where aliases are applied. */
  private startMarker?: t.Statement;
  /** An `export {}` at the end of the body. Its visit is the last one before that transform's `Program.exit`. */
  private endMarker?: t.Statement;
  private hasExited = false;

  constructor(
    project: Project,
    private readonly file: BabelFile,
    private readonly types: Types,
    caller: Caller,
    readonly reporter: Reporter,
  ) {
    const { rules } = this;
    const filename = file.opts.filename ?? resolve(file.opts.cwd ?? '.', 'unknown.js');
    let host: Host | undefined;
    const respell: Respell = (...decided) => jestPassOf(file)?.respell?.(...decided);
    const importer = { project, filename, file: file as unknown as CallbackFile, rules, explains: caller.onlyReports };
    const deciders = (this.deciders = new Deciders(importer, () => (host ??= hostOf(project, caller, file)), respell));
    const shapes = project.cached(types.VISITOR_KEYS, 'shapes', () => new Shapes(types.VISITOR_KEYS));
    const [hoistOrder, isMetro] = [hoistOrderOf(file), caller.name === 'metro'];
    this.state = { file, types, shapes, rules, deciders, reporter, keptBarrels: new Set(), hoistOrder, isMetro };
    // A module transform sets the format in its `pre`, which has run by now only if it is listed ahead of us.
    this.followsModuleTransform = Boolean(moduleFormatOf(file));
    this.loadingStatements = findLoadingStatements(file.path.node);
    // From here on, an import without specifiers is one that a type transform has emptied.
    for (const { node } of this.loadingStatements) this.settled.add(node);
  }

  /** Called for each instance, before any plugin has changed the file. */
  addRules(rules: readonly Rule[]): void {
    const { code, path } = this.file;
    const { hoistOrder } = this.state;
    hoistOrder?.addInstance(rules);
    for (const rule of rules) {
      this.rules.push(rule);
      if (rule.matchedBy === 'name') this.reporter.open(rule.libraryName);
      if (!this.loadingCalls && (!code || mayHaveLoadingCalls(path.node, code, rule)))
        this.loadingCalls = findLoadingCalls(this.file.ast, this.types.VISITOR_KEYS);
      const worksAtEnd = hoistOrder || rule.matchedBy === 'catch-all';
      if (this.followsModuleTransform && worksAtEnd && !this.endMarker && path.node.body.some(isSplittable))
        path.node.body.push((this.endMarker = this.types.exportNamedDeclaration(null, [])));
    }
  }

  enterProgram(): void {
    const isSplittableCall = ({ specifier, exportNames }: Load): unknown =>
      exportNames && matchRule(this.rules, specifier)?.auto;
    if (this.startMarker || !this.loadingCalls?.some(isSplittableCall)) return;
    this.startMarker = this.types.emptyStatement();
    replaceBody(this.file.path, [this.startMarker, ...this.file.path.node.body]);
  }

  /** Called for each import, export and empty statement. */
  leaveDeclaration(path: NodePath): void {
    if (this.lastDeclaration === undefined) {
      this.splitLoads();
      const open = this.openDeclarations(false).reverse();
      this.lastDeclaration = open.find(({ specifiers }) => !specifiers.length || !specifiers.every(isTypeOnly)) ?? null;
    }
    if (path.node === this.lastDeclaration) {
      this.lastDeclaration = null;
      this.split(this.openDeclarations(false), path, false);
    } else if (this.endMarker && path.node === this.endMarker) {
      this.splitRest(path);
      path.remove();
    } else if (this.startMarker && path.node === this.startMarker) path.remove();
  }

  leaveProgram(): void {
    if (this.hasExited) return;
    this.hasExited = true;
    this.splitLoads();
    this.splitRest(this.file.path);
  }

  /** Called when the pass is over. */
  finish(): void {
    const { file, types, splitter } = this;
    if (splitter?.mayHaveLateUses()) this.split([], undefined, true);
    for (const { local = '' } of splitter?.editor.removed ?? []) file.path.scope.removeOwnBinding(local);
    if (this.lateStatements.size) lowerLateImports(file, this.lateStatements, types);
  }

  private splitLoads(): void {
    if (this.mocked) return;
    const loads = this.loadingStatements.concat(this.loadingCalls ?? []);
    this.mocked = mockedBy(loads);
    if (loads.length) splitCalls(loads, this.state);
  }

  private splitRest(requeuer: NodePath): void {
    const { file, hoistOrder } = this.state;
    if (hoistOrder && this.splitter) replaceBody(file.path, hoistOrder.reorder(file.path.node.body));
    const open = this.openDeclarations(true);
    // Late uses can wait for the end of the pass, unless a module transform has to see their imports.
    if (open.length || (moduleFormatOf(file) && this.splitter?.mayHaveLateUses())) this.split(open, requeuer, true);
  }

  /** The declarations that are still to be split. Notes the entries that the catch-all has to leave. */
  private openDeclarations(withCatchAll: boolean): Declaration[] {
    const open: Declaration[] = [];
    for (const node of this.file.path.node.body) {
      if (!isSplittable(node) || this.settled.has(node)) continue;
      const specifier = node.source.value;
      const rule = matchRule(this.rules, specifier);
      if (!rule || this.mocked?.has(specifier)) continue;
      if (rule.matchedBy !== 'catch-all') {
        // Another plugin's own bare import has no position.
        if ((node.specifiers.length || node.loc) && this.deciders.get(specifier)) open.push(node);
      } else if (withCatchAll) {
        if (!isAsWritten(node)) this.state.keptBarrels.add(specifier);
        else if (this.deciders.get(specifier)) open.push(node);
      }
    }
    return open;
  }

  private split(open: readonly Declaration[], requeuer: NodePath | undefined, isLate: boolean): void {
    const added = (this.splitter ??= new Splitter(this.state)).split(open, isLate);
    const requeuesImports = othersVisitImports(this.file);
    for (const node of open) this.settled.add(node);
    for (const path of added) {
      const { node } = path;
      this.settled.add(node);
      if (isLate) this.lateStatements.add(node);
      if (requeuesImports || node.type !== 'ImportDeclaration') requeuer?.requeue(path);
    }
  }
}
