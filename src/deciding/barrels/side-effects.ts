import { dirname, relative, sep } from 'node:path';
import type { Answers } from '../../files/answers';
import { isInside, isInstalled } from '../../files/paths';
import type { Effect } from '../../modules/load-time/types';
import { Globs } from '../../options/globs';
import type { Rule } from '../../options/rule';
import { hasImports, type ModuleGraph } from '../../project/module-graph';
import { ifReadable } from '../../project/records';
import { SHEET_EXTENSION } from '../../resolve/extensions';
import { sideEffectsMatcher } from './side-effects-glob';

/** `listed`: the file matches a glob of `sideEffects`, or was read and has an effect. `all`: the field is `true`. */
export type Declared = 'none' | 'listed' | 'all' | 'undeclared';

/** The `sideEffects` option. It speaks for the project's own files, and "infer" for installed ones too. */
export interface OwnDeclaration {
  value: Rule['sideEffects'];
  /** The folders that make up the project. Globs may start at any of them. */
  roots: readonly string[];
}

/** A declaration that is a list of globs. */
interface List {
  isEmpty: boolean;
  hasScripts: boolean;
  matches(path: string): boolean;
}

interface Declaration {
  value: unknown;
  roots: readonly string[];
  isOption?: boolean;
}

/** `*.css`, `*.{css,less}` */
const ONLY_SHEETS = new RegExp(`\\.(?:${SHEET_EXTENSION}|\\{(?:${SHEET_EXTENSION},?)+\\})$`);
/** A larger file is a bundle. A parse of it takes seconds, and finds an effect nearly always. */
const MAX_INFERRED_BYTES = 2 * 1024 * 1024;

/** Why `sideEffects: "infer"` keeps a module: the first effect in its text, or that it cannot be read. */
export function inferredEffectOf(
  { files, records }: Pick<ModuleGraph, 'files' | 'records'>,
  file: string,
): Effect | 'unreadable' | undefined {
  if (!hasImports(file)) return undefined;
  if (files.sizeOf(file) > MAX_INFERRED_BYTES) return 'unreadable';
  const effects = ifReadable(() => (records.exportsOf(file).hasOwnCode ? records.loadTimeOf(file).effects : []));
  return effects ? effects[0] : 'unreadable';
}

/** Reads `sideEffects` as webpack defines it: true, false or globs, in the nearest package.json. */
export class SideEffects {
  private readonly declarations: Answers<string, Declaration>;
  private readonly declared: Answers<string, Declared>;
  private readonly lists = new Map<unknown, List>();
  private readonly globs = new Globs();

  constructor(
    private readonly modules: Pick<ModuleGraph, 'files' | 'records'>,
    private readonly own: OwnDeclaration = { value: undefined, roots: [] },
    /** The root of a library that the user named. */
    private readonly namedRoot?: string,
  ) {
    this.declarations = modules.files.answers();
    this.declared = modules.files.answers();
  }

  of(file: string): Declared {
    return this.declared.get(file, () => {
      const declaration = this.declarationFor(file);
      const { value, roots } = declaration;
      if (typeof value === 'boolean') return value ? 'all' : 'none';
      if (this.isInferred(file)) return inferredEffectOf(this.modules, file) ? 'listed' : 'none';
      const list = this.listOf(declaration);
      if (!list) return 'undeclared';
      return roots.map((root) => relative(root, file).split(sep).join('/')).some(list.matches) ? 'listed' : 'none';
    });
  }

  /** Nothing declares the file, so it is read instead. */
  isInferred(file: string): boolean {
    return this.own.value === 'infer' && this.declarationFor(file).value === undefined;
  }

  /** One of the project's files, of which no package.json tells a bundler anything. It does not see our option. */
  isOwnUndeclared(file: string): boolean {
    return !isInstalled(file) && Boolean(this.declarationFor(file).isOption);
  }

  /** Whether scripts of the file's package may be listed, so that a barrel has to be searched for them. */
  listsScripts(file: string): boolean {
    return this.isInferred(file) || Boolean(this.listOf(this.declarationFor(file))?.hasScripts);
  }

  /** Whether the file's package lists anything, if only its sheets. */
  listsFiles(file: string): boolean {
    return this.isInferred(file) || this.listOf(this.declarationFor(file))?.isEmpty === false;
  }

  /** Naming a library is the user's word that what it leaves undeclared may be skipped. */
  mayBeLeftOut(file: string): boolean {
    const declared = this.of(file);
    return declared === 'none' || (declared === 'undeclared' && this.isNamed(file));
  }

  isNamed(file: string): boolean {
    return this.namedRoot !== undefined && isInside(file, this.namedRoot);
  }

  /** Many folders share one declaration, and it may list hundreds of files. */
  private listOf({ value, isOption }: Declaration): List | undefined {
    const globs = this.lists.has(value) ? undefined : globsIn(value);
    if (globs) {
      const matchesInWebpack = sideEffectsMatcher(globs);
      // The option also takes the syntax of our other globs, such as `@(a|b).js`.
      const extended = globs
        .filter((glob) => isOption && /[!@+?*]\(|^!/.test(glob))
        .map((glob) => (glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`));
      this.lists.set(value, {
        isEmpty: !globs.length,
        hasScripts: globs.some((glob) => !ONLY_SHEETS.test(glob)),
        matches: (path) => matchesInWebpack(`./${path}`) || extended.some((glob) => this.globs.matches(path, glob)),
      });
    }
    return this.lists.get(value);
  }

  private declarationFor(file: string): Declaration {
    return this.declarations.get(dirname(file), () => {
      const { files } = this.modules;
      let scope = files.packageScopeOf(dirname(file));
      // `{ "type": "commonjs" }` in a build's folder is no package of its own, and does not hide the package's field.
      if (
        scope &&
        scope.manifest.sideEffects === undefined &&
        (scope.manifest.name === undefined || this.isNamed(file))
      )
        scope = files.packageScopeOf(files.packageRootOf(file));
      const value = scope?.manifest.sideEffects;
      if (scope && value !== undefined) return { value, roots: [scope.directory] };
      const { value: option, roots } = this.own;
      const isOwn = option !== 'infer' && !isInstalled(file) && roots.some((root) => isInside(file, root));
      return { value: isOwn ? option : undefined, roots, isOption: true };
    });
  }
}

/** To webpack, an item that is no text means every file. */
function globsIn(value: unknown): string[] | undefined {
  return typeof value === 'string'
    ? [value]
    : Array.isArray(value)
      ? value.map((glob) => (typeof glob === 'string' ? glob : '**'))
      : undefined;
}
