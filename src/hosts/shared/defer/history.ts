import { isObject } from '../is-object';

type State = PropertyDescriptor | undefined;

interface Change {
  object: object;
  key: PropertyKey;
  before: State;
  after: State;
}

/** What tests commonly replace, and a module may read through a function of another. */
const ALWAYS_WATCHED = `setTimeout clearTimeout setInterval clearInterval setImmediate clearImmediate queueMicrotask
  requestAnimationFrame cancelAnimationFrame Date.now Math.random URL URLSearchParams performance Intl fetch crypto window document location
  matchMedia localStorage sessionStorage navigator.userAgent navigator.language navigator.platform console process.env
  process.nextTick process.hrtime process.platform process.cwd`.split(/\s+/);

const isSame = (a: State, b: State): boolean =>
  a && b ? Object.is(a.value, b.value) && a.get === b.get && a.set === b.set : a === b;

/** A descriptor takes much longer to get than a value, above all on a sandbox's global. */
function looksUnchanged(object: object, key: PropertyKey, before: State): boolean {
  try {
    return before ? 'value' in before && Reflect.get(object, key) === before.value : !(key in object);
  } catch {
    // A test has put a getter there that throws.
    return false;
  }
}

function put(object: object, key: PropertyKey, state: State): void {
  if (state) Reflect.defineProperty(object, key, state);
  else Reflect.deleteProperty(object, key);
}

/**
 * The changes to globals, the environment and spied-on properties. A module that loads late is shown them as they
 * were at its import. A moment is the number of changes so far.
 */
export class History {
  private readonly watched = new Map<object, Map<PropertyKey, State>>();
  private readonly paths = new Set<string>();
  private readonly changes: Change[] = [];
  /** Set while changes are undone. */
  private shown: number | undefined;
  private mayHaveChanged = false;
  private env?: object;

  constructor(private readonly global: object) {
    this.watchGlobals(ALWAYS_WATCHED);
    this.findChanges();
  }

  watch(object: object, key: PropertyKey): void {
    const states = this.watched.get(object) ?? new Map<PropertyKey, State>();
    this.watched.set(object, states);
    if (!states.has(key)) states.set(key, Reflect.getOwnPropertyDescriptor(object, key));
  }

  /** Takes paths such as `process.platform`. */
  watchGlobals(paths: readonly string[]): void {
    for (const path of paths) {
      if (this.paths.size === this.paths.add(path).size) continue;
      let object: unknown = this.global;
      for (const key of path.split('.')) {
        if (!isObject(object) || object === this.env) break;
        this.watch(object, key);
        // Other getters may throw or warn, as that of localStorage does.
        object = key === 'navigator' || key === 'process' ? object[key] : this.watched.get(object)?.get(key)?.value;
      }
    }
  }

  /** Other code has run since the last look. */
  touch(): void {
    this.mayHaveChanged = true;
  }

  now(): number {
    if (this.shown !== undefined) return this.shown;
    if (this.mayHaveChanged) this.findChanges();
    return this.changes.length;
  }

  at<Result>(moment: number, action: () => Result): Result {
    const outer = this.shown;
    const present = this.now();
    this.move(present, moment);
    this.shown = moment;
    try {
      return action();
    } finally {
      this.move(moment, present);
      this.shown = outer;
    }
  }

  private move(from: number, to: number): void {
    const changes = this.changes.slice(Math.min(from, to), Math.max(from, to));
    if (to > from) for (const { object, key, after } of changes) put(object, key, after);
    else for (const { object, key, before } of changes.reverse()) put(object, key, before);
  }

  private findChanges(): void {
    this.mayHaveChanged = false;
    // A variable that is new did not exist before, unless the whole of `process.env` is new.
    const { env } = (this.global as { process?: { env?: object } }).process ?? {};
    const known = env && this.watched.get(env);
    for (const key of Object.keys(env ?? {})) {
      if (!known) this.watch(env as object, key);
      else if (!known.has(key)) known.set(key, undefined);
    }
    this.env = env;
    for (const [object, states] of this.watched) {
      for (const [key, before] of states) {
        if (looksUnchanged(object, key, before)) continue;
        const after = Reflect.getOwnPropertyDescriptor(object, key);
        if (isSame(before, after)) continue;
        states.set(key, after);
        this.changes.push({ object, key, before, after });
      }
    }
  }
}
