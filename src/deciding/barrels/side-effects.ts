import { dirname, relative, sep } from 'node:path';
import type { Answers } from '../../files/answers';
import type { Files } from '../../files/files';
import { isInside, isInstalled } from '../../files/paths';
import { Globs } from '../../options/globs';

/** `listed`: the file matches a glob of `sideEffects`. `all`: the field is `true`. */
export type Declared = 'none' | 'listed' | 'all' | 'undeclared';

/** The `sideEffects` option, which speaks for the project's own files. */
export interface OwnDeclaration {
  value: boolean | readonly string[] | undefined;
  /** The folders that make up the project. Globs may start at any of them. */
  roots: readonly string[];
}

interface Declaration {
  value: unknown;
  roots: readonly string[];
}

const NOT_A_SCRIPT = /\.(css|less|s[ac]ss|styl|pcss)$|\.\{((css|less|s[ac]ss|styl|pcss),?)+\}$/;

/** Reads `sideEffects` as webpack defines it: true, false or globs, in the nearest package.json. */
export class SideEffects {
  private readonly declarations: Answers<string, Declaration>;
  private readonly declared: Answers<string, Declared>;
  private readonly globs = new Globs();

  constructor(
    private readonly files: Files,
    private readonly own: OwnDeclaration = { value: undefined, roots: [] },
    /** The root of a library that the user named. There, a build folder's own package.json need not repeat the field. */
    private readonly namedRoot?: string,
  ) {
    this.declarations = files.answers();
    this.declared = files.answers();
  }

  of(file: string): Declared {
    return this.declared.get(file, () => {
      const { value, roots } = this.declarationFor(file);
      if (typeof value === 'boolean') return value ? 'all' : 'none';
      const paths = roots.map((root) => relative(root, file).split(sep).join('/'));
      const globs = globsIn(value);
      if (!globs) return 'undeclared';
      // As in webpack, a pattern without a slash matches in any folder.
      const matches = (glob: string): boolean =>
        !(NOT_A_SCRIPT.test(glob) && /\.[cm]?[jt]sx?$/.test(file)) &&
        paths.some((path) => this.globs.matches(path, glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`));
      return globs.some(matches) ? 'listed' : 'none';
    });
  }

  /** Whether scripts of the file's package may be listed, so that a barrel has to be searched for them. */
  listsScripts(file: string): boolean {
    return globsIn(this.declarationFor(file).value)?.some((glob) => !NOT_A_SCRIPT.test(glob)) ?? false;
  }

  /** Naming a library is the user's word that what it leaves undeclared may be skipped. */
  mayBeLeftOut(file: string): boolean {
    const declared = this.of(file);
    return declared === 'none' || (declared === 'undeclared' && this.isNamed(file));
  }

  isNamed(file: string): boolean {
    return this.namedRoot !== undefined && isInside(file, this.namedRoot);
  }

  private declarationFor(file: string): Declaration {
    return this.declarations.get(dirname(file), () => {
      let scope = this.files.packageScopeOf(dirname(file));
      if (scope?.manifest.sideEffects === undefined && this.isNamed(file))
        scope = this.files.packageScopeOf(this.files.packageRootOf(file));
      const value = scope?.manifest.sideEffects;
      if (scope && value !== undefined) return { value, roots: [scope.directory] };
      const isOwn = !isInstalled(file) && this.own.roots.some((root) => isInside(file, root));
      return { value: isOwn ? this.own.value : undefined, roots: this.own.roots };
    });
  }
}

function globsIn(value: unknown): string[] | undefined {
  return typeof value === 'string' ? [value] : Array.isArray(value) ? value.map(String) : undefined;
}
