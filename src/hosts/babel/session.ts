import { resolve } from 'node:path';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Rule } from '../../options/rule';
import type { CallbackFile } from '../../options/types';
import { Decider } from '../../targets/decide';
import {
  bindingsOf,
  isMarkedType,
  isSplittable,
  wantedBy,
  type Binding,
  type Declaration,
} from '../../uses/declarations';
import { layOut } from '../../uses/layout';
import type { Reporter } from '../../uses/reporter';
import { findLoads } from '../../uses/loads';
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
  readonly deciders = new Map<string, Decider>();
  private readonly rules = new Map<string, Rule>();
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
    private readonly caller: Caller,
    readonly reporter: Reporter,
  ) {
    // From here on, an import without specifiers is one that a type transform has emptied.
    for (const node of file.path.node.body) if (isSplittable(node) && !node.specifiers.length) this.settled.add(node);
  }

  /** Called before any plugin has changed the file. The first rule for a library wins. */
  addRules(rules: readonly Rule[]): void {
    const { code, path } = this.file;
    const names: string[] = [];
    for (const rule of rules) {
      if (this.rules.has(rule.libraryName)) continue;
      this.rules.set(rule.libraryName, rule);
      this.reporter.open(rule.libraryName);
      if (!code || code.includes(rule.libraryName)) names.push(rule.libraryName);
    }
    if (names.length) this.reporter.noteLoads(findLoads(path.node, code, names, this.types.VISITOR_KEYS), this.rules);
  }

  leaveDeclaration(path: NodePath): void {
    if (this.trigger === undefined) {
      const declarations = this.openDeclarations();
      this.trigger =
        declarations.findLast(({ specifiers }) => !specifiers.length || !specifiers.every(isMarkedType)) ?? null;
    }
    if (path.node !== this.trigger) return;
    this.trigger = null;
    this.split(this.openDeclarations(), path, false);
  }

  leaveProgram(): void {
    if (this.hasExited) return;
    this.hasExited = true;
    const open = this.openDeclarations();
    // Late uses can wait for the end of the pass, unless a module transform has to see their imports.
    if (open.length || moduleFormatOf(this.file)) this.splitLate(open, this.file.path);
  }

  /** Called when the pass is over. */
  finish(): void {
    const { file, types, editor } = this;
    this.splitLate([], undefined);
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
      if (source === undefined || !this.rules.has(source) || this.settled.has(node) || this.reporter.mocked.has(source))
        return false;
      // Another plugin's own bare import has no position.
      return isSplittable(node) && (node.specifiers.length > 0 || Boolean(node.loc));
    });
  }

  private deciderFor(libraryName: string): Decider {
    let decider = this.deciders.get(libraryName);
    if (!decider) {
      const { file } = this;
      const filename = file.opts.filename ?? resolve(file.opts.cwd ?? '.', 'unknown.js');
      const host = hostOf(this.caller, filename, Boolean(moduleFormatOf(file)));
      decider = new Decider(
        this.rules.get(libraryName) as Rule,
        { filename, file: file as unknown as CallbackFile },
        host,
      );
      this.deciders.set(libraryName, decider);
    }
    return decider;
  }

  /** The usual answer is no, so it is found without resolving any name. */
  private mayHaveLateUses(): boolean {
    const { editor, file } = this;
    if (!editor?.removed.size) return false;
    const wanted = wantedBy(editor.removed);
    return (
      jsxFactoryNames(file.ast.comments).some((name) => wanted.has(name)) ||
      mayReferTo(file.path.node, wanted, this.types.VISITOR_KEYS)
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
      const own = bindingsOf(node, this.deciderFor(node.source.value));
      declarations.set(node, own);
      for (const binding of own) candidates.push(binding);
    }

    const references = findReferences(program, wantedBy(candidates), types.VISITOR_KEYS);
    const pinned = isLate && references.hasJsx ? jsxFactoryNames(file.ast.comments) : [];
    const bindings = candidates.filter(
      (binding) =>
        !editor.removed.has(binding) ||
        references.byName.has(binding.local ?? '') ||
        pinned.includes(binding.local ?? ''),
    );
    if (!open.length && !bindings.length) return [];

    editor.writer.forgetLowered();
    const plan = planUses(bindings, {
      references,
      reporter,
      pinned,
      keepsNames: false,
      typesStay: isLate,
      imported: editor.writer.names,
    });
    const unwritten = plan.needs.filter(
      ({ target, keptNames }) => keptNames.length || !editor.writer.names.has(target),
    );
    const added = editor.apply(
      plan,
      layOut(unwritten, Array.from(this.rules.values()), program, this.writtenStyles),
      declarations,
      requeuer,
    );
    for (const node of open) this.settled.add(node);
    for (const node of added)
      if (node.type === 'ImportDeclaration' && this.rules.has(node.source.value)) this.settled.add(node);
    return added;
  }
}
