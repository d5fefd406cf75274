import type { Target } from '../targets/target';
import type { Binding } from './declarations';
import type { Reference } from './references';
import type { Site } from './site';

/** One export that the file needs: its module, if it has one, and its styles. */
export interface Need {
  name: string;
  target: Target;
  /** The first binding that asks for it. */
  binding: Binding;
  /** Its first use, as babel-plugin-import counts. */
  turn: number;
  place: number;
  /** The file's own names that are to be bound to it. */
  keptNames: string[];
  /** Some use refers to it by a generated name. */
  isRenamed: boolean;
}

export type Rewrite =
  | { kind: 'identifier' | 'member'; site: Site; need: Need }
  /** A member without a need is still read from the object. */
  | { kind: 'destructuring'; site: Site; members: [name: string, need: Need | undefined][] };

/** What has to change in one file, in terms that every host can carry out. */
export interface Plan {
  needs: Need[];
  rewrites: Rewrite[];
  reexports: Map<Binding, Need>;
  /** Bindings that stay on the entry. */
  staying: Set<Binding>;
  /** Bindings that only types still refer to, each with one such reference. */
  typed: Map<Binding, Reference>;
}
