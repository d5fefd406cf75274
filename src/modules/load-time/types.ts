/** A piece of a module's text. `line` and `column` count from 1, and `text` is the start of its first line. */
export interface Excerpt {
  start: number;
  end: number;
  line: number;
  column: number;
  text: string;
}

export type EffectKind =
  /** `window.a = 1`, `Array.prototype.last = …` */
  | 'writes-global'
  /** `Button.Group = Group` */
  | 'writes-import'
  /** `afterEach(…)`, or `const timer = setInterval(…)` */
  | 'calls-global'
  /** `registry.set(…)`, with the result dropped */
  | 'calls-import'
  /** `warning(major >= 18, 'Upgrade React')`: such a call that is handed only a condition and text */
  | 'asserts'
  /** `throw`, `await`, `import()` or `require(name)` */
  | 'other'
  /** So much code runs that it was not followed to its end. */
  | 'too-complex';

export interface Effect extends Excerpt {
  kind: EffectKind;
  /** The import that is written to or called. */
  source?: string;
}

/** A call of an import or a global whose result is kept, which is taken for no effect. */
export interface KeptCall extends Excerpt {
  /** As in `React.memo`. `styled(Box)({})` gives `styled`. */
  callee: string;
  source?: string;
}

/** An import whose value the code that runs at once takes. */
export interface Use {
  source: string;
  /** Export names, with `*` for the module as a whole. */
  names: string[];
  /** Those that it calls, or calls a method of. */
  called: string[];
}

/** What a module does while it loads, as plain data. */
export interface LoadTime {
  isEsm: boolean;
  /** It assigns to `module.exports`. */
  replacesExports: boolean;
  /** The sources that may load with it, in order. Types, and a `require` in a function that is not yet called, do not. */
  loaded: string[];
  /** Those of `loaded` that may also not load: in a branch, a `try` or a callback. */
  conditional: string[];
  /** Those of `loaded` that are imported for their effects alone. They are not among `effects`. */
  bareImports: string[];
  /** The sources of its `export *`, in an ES module. */
  stars: string[];
  /** The sources whose values it may read, as in `class Loop extends Chain`, also in a callback that may be called. */
  read: string[];
  /** For each of `read`, the export names that it may read, with `*` for the module as a whole. */
  readNames: string[][];
  /** The reads of the code that runs at once. Unlike `read`, this leaves out callbacks and compiled `export *`. */
  uses: Use[];
  /** The globals that it reads, such as `process.env.TZ`. `window.a` is given as `a`. */
  globals: string[];
  /** In the order of the text. Only the first few of each kind and source are listed. */
  effects: Effect[];
  /** The first call of each callee. Calls that are marked pure, and decorators, are left out. */
  keptCalls: KeptCall[];
  /** The sources whose values it may change, or hands to code that may. */
  mayChange: string[];
  /** It does anything beyond defining values and exports. */
  runsCode: boolean;
}
