import { resolve } from 'node:path';
import type { NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import type { Rule } from '../options/rule';
import type { CallbackFile } from '../options/types';
import { Decider } from '../targets/decide';
import { bindingsOf, isMarkedType, isSplittable, type Binding, type Declaration } from '../uses/declarations';
import { layOut } from '../uses/layout';
import type { Ledger } from '../uses/ledger';
import { findLoads } from '../uses/loads';
import { planUses, wantedBy } from '../uses/plan';
import { jsxFactoryNames } from '../uses/reference-facts';
import { findReferences } from '../uses/references';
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
    readonly ledger: Ledger,
  ) {}

  /** Called before any plugin has changed the file. The first rule for a library wins. */
  addRules(rules: readonly Rule[]): void {
    const names: string[] = [];
    for (const rule of rules) {
      if (this.rules.has(rule.libraryName)) continue;
      this.rules.set(rule.libraryName, rule);
      this.ledger.open(rule.libraryName);
      names.push(rule.libraryName);
    }
    const loads = findLoads(this.file.path.node, this.file.code, names, this.types.VISITOR_KEYS);
    // From here on, an import without specifiers is one that a type transform has emptied.
    for (const { node } of loads) this.settled.add(node);
    this.ledger.noteLoads(loads, this.rules);
  }

  leaveDeclaration(path: NodePath): void {
    if (this.trigger === undefined) {
      const declarations = this.openDeclarations();
      this.trigger = declarations.findLast(({ specifiers }) => !specifiers.length || !specifiers.every(isMarkedType)) ?? null;
    }
    if (path.node !== this.trigger) return;
    this.trigger = null;
    this.split(path, false);
  }

  leaveProgram(): void {
    if (!this.hasExited) for (const node of this.split(this.file.path, true)) this.lateStatements.add(node);
    this.hasExited = true;
  }

  /** Called when the pass is over. */
  finish(): void {
    const { file, types, editor } = this;
    if (editor?.removed.size) for (const node of this.split(undefined, true)) this.lateStatements.add(node);
    for (const { local = '' } of editor?.removed ?? []) file.path.scope.removeOwnBinding(local);

    const format = moduleFormatOf(file);
    const [decider] = this.deciders.values();
    const isLeftBehind = (node: t.Node): node is t.ImportDeclaration => node.type === 'ImportDeclaration' && this.lateStatements.has(node);
    if (!format || !decider || !file.path.node.body.some(isLeftBehind)) return;
    replaceBody(file.path, file.path.node.body.flatMap((node) => (isLeftBehind(node) ? lowerToRequire(node, format, decider, types) : [node])), undefined);
  }

  private openDeclarations(): Declaration[] {
    return this.file.path.node.body.filter((node): node is Declaration => {
      const source = 'source' in node ? node.source?.value : undefined;
      if (source === undefined || !this.rules.has(source) || this.settled.has(node) || this.ledger.mocked.has(source)) return false;
      // Another plugin's own bare import has no position.
      return isSplittable(node) && (node.specifiers.length > 0 || Boolean(node.loc));
    });
  }

  private deciderFor(libraryName: string): Decider {
    let decider = this.deciders.get(libraryName);
    if (!decider) {
      const { file } = this;
      const filename = resolve(file.opts.cwd ?? '.', file.opts.filename ?? 'unknown.js');
      const host = hostOf(this.caller, filename, Boolean(moduleFormatOf(file)));
      decider = new Decider(this.rules.get(libraryName) as Rule, { filename, file: file as unknown as CallbackFile }, host);
      this.deciders.set(libraryName, decider);
    }
    return decider;
  }

  /** Gives the statements that it added. */
  private split(requeuer: NodePath | undefined, isFinal: boolean): t.Node[] {
    const { file, types, ledger } = this;
    const program = file.path.node;
    const declarations = new Map(this.openDeclarations().map((node) => [node, bindingsOf(node, this.deciderFor(node.source.value))]));
    if (!declarations.size && !this.editor?.removed.size) return [];
    const editor = (this.editor ??= new Editor(file.path, types));
    const declared = [...declarations.values()].flat();

    const references = findReferences(program, wantedBy([...editor.removed, ...declared]), types.VISITOR_KEYS);
    const pinned = isFinal && references.hasJsx ? jsxFactoryNames(file.ast.comments) : [];
    const isUsedAgain = ({ local = '' }: Binding): boolean => references.byName.has(local) || pinned.includes(local);
    const bindings = [...[...editor.removed].filter(isUsedAgain), ...declared];
    if (!declarations.size && !bindings.length) return [];

    editor.writer.forgetLowered();
    const plan = planUses(bindings, { references, ledger, pinned, keepsNames: false, typesStay: isFinal, imported: editor.writer.names });
    const unwritten = plan.needs.filter(({ target, keptNames }) => keptNames.length || !editor.writer.names.has(target));
    const added = editor.apply(plan, layOut(unwritten, [...this.rules.values()], program, this.writtenStyles), declarations, requeuer);
    for (const node of [...declarations.keys(), ...added]) this.settled.add(node);
    return added;
  }
}
