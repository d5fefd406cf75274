import { resolve } from 'node:path';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Rule } from '../../options/rule';
import type { CallbackFile } from '../../options/types';
import { matchRule } from '../../targets/match-rule';
import { Deciders } from '../../uses/deciders';
import {
  bindingsOf,
  isMarkedType,
  isSplittable,
  localsOf,
  type Binding,
  type Declaration,
} from '../../uses/declarations';
import { layOut } from '../../uses/layout';
import type { Reporter } from '../../uses/reporter';
import { findLoadingCalls, findLoadingStatements, mayHaveLoadingCalls } from '../../uses/loads';
import { mockedBy, outcomesOf, type Load } from '../../uses/loads';
import { mayReferTo } from '../../uses/name-scan';
import { planUses } from '../../uses/planner';
import { jsxFactoryNames } from '../../uses/reference-facts';
import { findReferences } from '../../uses/references';
import { Editor } from './editor';
import { moduleFormatOf, type BabelFile, type Types } from './file';
import { hostOf, type Caller } from './host';
import { replaceBody } from './paths';
import { lowerToRequire } from './restore';

/**
 * One file's pass through all instances of the plugin. Imports are split and removed as soon as other plugins
 * have seen them. What those plugins go on to use, and types that stay in the output, are imported at the end.
 */
export class Session {
  readonly deciders: Deciders;
  /** The files that the output was read from. */
  readonly dependencies = new Set<string>();
  private readonly rules: Rule[] = [];
  private readonly loadingStatements: Load[];
  private loadingCalls?: Load[];
  private mocked?: ReadonlySet<string>;
  /** The specifiers whose entry the file is known to load. */
  private keptEntries = new Set<string>();
  /** Declarations to leave as they are. */
  private readonly settled = new Set<t.Node>();
  private readonly writtenStyles = new Set<string>();
  private readonly lateStatements = new Set<t.Node>();
  private editor?: Editor;
  private trigger?: t.Node | null;
  private hasExited = false;

  constructor(
    private readonly file: BabelFile,
    private readonly types: Types,
    caller: Caller,
    readonly reporter: Reporter,
  ) {
    const filename = file.opts.filename ?? resolve(file.opts.cwd ?? '.', 'unknown.js');
    this.deciders = new Deciders(this.rules, { filename, file: file as unknown as CallbackFile }, () => ({
      ...hostOf(caller, filename, Boolean(moduleFormatOf(file))),
      addDependency: (path) => void this.dependencies.add(path),
    }));
    this.loadingStatements = findLoadingStatements(file.path.node);
    // From here on, an import without specifiers is one that a type transform has emptied.
    for (const node of file.path.node.body) if (isSplittable(node) && !node.specifiers.length) this.settled.add(node);
  }

  /** Called for each instance, before any plugin has changed the file. */
  addRules(rules: readonly Rule[]): void {
    const { code, path } = this.file;
    for (const rule of rules) {
      this.rules.push(rule);
      if (rule.matchedBy === 'name') this.reporter.open(rule.libraryName);
      if (!this.loadingCalls && (!code || mayHaveLoadingCalls(path.node, code, rule)))
        this.loadingCalls = findLoadingCalls(path.node, this.types.VISITOR_KEYS);
    }
  }

  /** Called once all instances have added their rules, and the module transform has made itself known. */
  enterProgram(): void {
    if (this.mocked) return;
    const loads = this.loadingStatements.concat(this.loadingCalls ?? []);
    this.mocked = mockedBy(loads);
    for (const { specifier } of loads) this.keptEntries.add(specifier);
    this.reporter.note(outcomesOf(loads, this.deciders));
  }

  leaveDeclaration(path: NodePath): void {
    if (this.trigger === undefined) {
      this.enterProgram();
      const declarations = this.openDeclarations().reverse();
      this.trigger =
        declarations.find(({ specifiers }) => !specifiers.length || !specifiers.every(isMarkedType)) ?? null;
    }
    if (path.node !== this.trigger) return;
    this.trigger = null;
    this.split(this.openDeclarations(), path, false);
  }

  leaveProgram(): void {
    if (this.hasExited) return;
    this.hasExited = true;
    this.enterProgram();
    const open = this.openDeclarations();
    // Late uses can wait for the end of the pass, unless a module transform has to see their imports.
    if (open.length || moduleFormatOf(this.file)) this.splitLate(open, this.file.path);
  }

  /** Called when the pass is over. */
  finish(): void {
    const { file, types, editor } = this;
    this.splitLate([], undefined);
    for (const path of this.deciders.listedDependencies()) this.dependencies.add(path);
    for (const { local = '' } of editor?.removed ?? []) file.path.scope.removeOwnBinding(local);

    const format = this.lateStatements.size && moduleFormatOf(file);
    const isLeftBehind = (node: t.Node): node is t.ImportDeclaration =>
      node.type === 'ImportDeclaration' && this.lateStatements.has(node);
    if (!format || !file.path.node.body.some(isLeftBehind)) return;
    replaceBody(
      file.path,
      file.path.node.body.flatMap((node) => (isLeftBehind(node) ? lowerToRequire(node, format, types) : [node])),
      undefined,
    );
  }

  private openDeclarations(): Declaration[] {
    return this.file.path.node.body.filter((node): node is Declaration => {
      const source =
        node.type === 'ImportDeclaration' || node.type === 'ExportNamedDeclaration' ? node.source?.value : undefined;
      if (source === undefined || !matchRule(this.rules, source)) return false;
      if (this.settled.has(node) || this.mocked?.has(source) || !isSplittable(node)) return false;
      // Another plugin's own bare import has no position.
      return (node.specifiers.length > 0 || Boolean(node.loc)) && this.deciders.get(source) !== undefined;
    });
  }

  /** The usual answer is no, so it is found without resolving any name. */
  private mayHaveLateUses(): boolean {
    const { editor, file } = this;
    if (!editor?.removed.size) return false;
    const locals = localsOf(editor.removed);
    return (
      jsxFactoryNames(file.ast.comments).some((name) => locals.has(name)) ||
      mayReferTo(file.path.node, locals, this.types.VISITOR_KEYS)
    );
  }

  private splitLate(open: readonly Declaration[], requeuer: NodePath | undefined): void {
    if (open.length || this.mayHaveLateUses())
      for (const node of this.split(open, requeuer, true)) this.lateStatements.add(node);
  }

  /** Gives the statements that it added. */
  private split(open: readonly Declaration[], requeuer: NodePath | undefined, isLate: boolean): t.Node[] {
    const { file, types, reporter } = this;
    const program = file.path.node;
    const editor = (this.editor ??= new Editor(file.path, types));
    const declarations = new Map<Declaration, Binding[]>();
    const candidates = Array.from(editor.removed);
    for (const node of open) {
      const decider = this.deciders.get(node.source.value);
      const own = decider ? bindingsOf(node, decider) : [];
      declarations.set(node, own);
      for (const binding of own) candidates.push(binding);
    }

    const references = findReferences(program, localsOf(candidates), types.VISITOR_KEYS);
    const jsxFactories = isLate && references.hasJsx ? jsxFactoryNames(file.ast.comments) : [];
    const bindings = candidates.filter(
      (binding) =>
        !editor.removed.has(binding) ||
        references.byName.has(binding.local ?? '') ||
        jsxFactories.includes(binding.local ?? ''),
    );
    if (!open.length && !bindings.length) return [];

    editor.writer.forgetLowered();
    const plan = planUses(bindings, {
      references,
      keptEntries: this.keptEntries,
      jsxFactories,
      keepsNames: false,
      typesStay: isLate,
      imported: editor.writer.names,
    });
    reporter.note(plan.outcomes);
    this.keptEntries = plan.keptEntries;
    const unwritten = plan.plannedImports.filter(
      ({ target, keptNames }) => keptNames.length || !editor.writer.names.has(target),
    );
    const added = editor.apply(
      plan,
      layOut(unwritten, this.rules, program, this.writtenStyles),
      declarations,
      requeuer,
    );
    for (const node of open) this.settled.add(node);
    for (const node of added) if (node.type === 'ImportDeclaration') this.settled.add(node);
    return added;
  }
}
