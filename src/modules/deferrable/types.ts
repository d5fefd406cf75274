/** A variable that a deferred `require` fills. */
export interface Variable {
  name: string;
  /** The `a` in `const { a: b } = require(…)`. */
  key?: string;
  /** Properties that are only ever called on it, as in `React.useState()`. */
  methods: string[];
  /** Where it is used other than to reach a property. `true` after `new`, where a call needs brackets. */
  wholeUses: [start: number, isConstructed: boolean][];
}

/** Top-level code that can run later: a `require`, or something that is taken from one. */
export interface Site {
  /** `var a = …`, `exports.a = …`, the argument of a compiled `export *`, or a statement that is only a `require`. */
  kind: 'variable' | 'export' | 'star' | 'bare';
  source: string;
  /** The text to replace. */
  start: number;
  end: number;
  /** The expression to evaluate later. */
  value: [start: number, end: number];
  /** The site whose variable the expression starts from, if it has no `require` of its own. */
  base?: number;
  variables: Variable[];
  /** Where its `const` or `let` stands. */
  keyword?: number;
  /** For `export`: the `exports` or `module.exports`, and the name. */
  target?: [object: string, key: string];
  /** An `export *` lists its names. */
  isStar?: boolean;
  /** It copies from the module, so it matters when it runs. */
  isCopy?: boolean;
}

export interface DeferrableImport {
  source: string;
  /** It loads with its importer, since some `require` of it is no site. */
  isEager?: boolean;
  isBare?: boolean;
  isStar?: boolean;
  /** The export names that are read at load, with `*` for the whole. */
  reads?: string[];
  /** The export names that are called at load. */
  calls?: string[];
  /** An effect of the importer writes to it or calls it. */
  isChanged?: boolean;
}

/** What `defer` needs to know of a CommonJS module, as plain data. */
export interface Deferrable {
  /** Why it has to load on time, whatever it imports. It continues "It …". */
  onTime?: string;
  /** It was too large to look into, so its package's `sideEffects` may speak for it. */
  isUnread?: boolean;
  /** The length of the text that the sites' positions are in. */
  length: number;
  /** Those that surely load with it, in order. */
  imports: DeferrableImport[];
  /** The sources that it may or may not require as it loads. */
  conditional?: string[];
  sites: Site[];
  /** Its own export names, if they are all known. Those of `export *` are not among them. */
  exportNames?: string[];
  marksEsModule: boolean;
  reExports: [exportName: string, source: string, imported: string][];
  /** The exports that its functions assign to. */
  changingExports: string[];
  replacesExports: boolean;
  /** It asks who loaded it, with `module.parent`. */
  readsParent: boolean;
  /** The globals that it reads as it loads. */
  globals: string[];
  /** The globals that its functions read and never write, if it is the project's own. */
  laterGlobals: string[];
}

/** For JSON and built-ins. */
export const NOTHING_TO_DEFER: Deferrable = {
  length: 0,
  imports: [],
  sites: [],
  marksEsModule: false,
  reExports: [],
  changingExports: [],
  replacesExports: false,
  readsParent: false,
  globals: [],
  laterGlobals: [],
};

export const unreadable = (onTime: string): Deferrable => ({ ...NOTHING_TO_DEFER, onTime, replacesExports: true });
