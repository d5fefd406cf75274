import { isDeclaredEsm } from '../files/disk';
import type { Library } from '../resolve/library';
import { sourceModule, UnreadableModule, type SourceModule } from '../exports/source-module';
import { pickOf, type Link, type Pick } from '../exports/types';

export const MAX_DEPTH = 64;

/** One module on an export's way, and how to take the value from it. */
export interface Hop {
  file: string;
  pick: Pick;
  /** The specifier by which it loads the next module. */
  source?: string;
}

/** `unknown`: a module may have the export in a way that cannot be read. */
export type Trace = Hop[] | 'missing' | 'unknown' | 'ambiguous';

/** Whether a module's `.default` is its default export, by Babel's interop. Undefined for ES modules and assets. */
export function marksEsModule(library: Library, file: string, depth = 0): boolean | undefined {
  const module = sourceModule(file);
  if (module?.summary.format !== 'cjs') return undefined;
  const { forwardsTo, marksEsModule: marked } = module.summary;
  const next = forwardsTo === undefined || depth > MAX_DEPTH ? undefined : library.resolveLink(module, forwardsTo);
  return next ? (marksEsModule(library, next, depth + 1) ?? true) : marked;
}

/** Follows one export from barrel to barrel. */
export class Tracer {
  /** Every file that was looked at. */
  readonly visited = new Set<string>();
  private readonly outcomes = new Map<string, Trace>();

  constructor(private readonly library: Library) {}

  trace(file: string, name: string, depth = 0): Trace {
    const key = `${name}\0${file}`;
    const known = this.outcomes.get(key);
    if (known) return known;
    if (depth > MAX_DEPTH) throw new UnreadableModule(file, `lies deeper than the limit of ${MAX_DEPTH} re-exports`);
    // A cycle that comes back here has found nothing.
    this.outcomes.set(key, 'missing');
    this.visited.add(file);
    const module = sourceModule(file);
    const outcome = module ? this.traceIn(module, name, depth) : 'unknown';
    this.outcomes.set(key, outcome);
    return outcome;
  }

  private traceIn(module: SourceModule, name: string, depth: number): Trace {
    const { summary } = module;
    const here: Hop = { file: module.file, pick: pickOf(name) };
    const link =
      summary.exports.get(name) ??
      (summary.forwardsTo === undefined ? undefined : { source: summary.forwardsTo, pick: here.pick });
    if (link) return link === 'own' ? [here] : this.follow(module, here, link, depth);

    const offers: Hop[][] = [];
    let uncertain = summary.incomplete;
    for (const source of name === 'default' ? [] : summary.stars) {
      const file = this.library.resolveLink(module, source);
      if (file) this.visited.add(file);
      if (file && sourceModule(file)?.mayExport(name) === false) continue;
      const rest = file ? this.trace(file, name, depth + 1) : 'unknown';
      if (rest === 'ambiguous') return rest;
      if (rest === 'unknown') uncertain = true;
      else if (rest !== 'missing') offers.push([{ ...here, source }, ...rest]);
    }
    const [first] = offers;
    if (!first) return uncertain ? 'unknown' : 'missing';
    if (offers.some((offer) => originOf(offer) !== originOf(first))) return 'ambiguous';
    // In CommonJS, a star that cannot be read may win over the one that can.
    return uncertain && summary.format === 'cjs' ? [here] : first;
  }

  private follow(module: SourceModule, here: Hop, { source, pick }: Link, depth: number): Trace {
    const file = this.library.resolveLink(module, source);
    if (!file) return [here];
    const start = { ...here, source };
    if (this.library.subpathOf(file) === undefined) return [start, { file, pick }];

    const marked = marksEsModule(this.library, file);
    const isDefault = pick.kind === 'default' || (pick.kind === 'named' && pick.name === 'default');
    if (isDefault && marked === false && pick.kind === 'named') return [start, { file, pick }];
    if (pick.kind === 'default' && marked !== undefined && (!marked || isDeclaredEsm(module.file)))
      return [start, { file, pick: { kind: 'exports' } }];
    if (!isDefault && pick.kind !== 'named') return [start, { file, pick }];

    const name = pick.kind === 'named' ? pick.name : 'default';
    const rest = this.trace(file, name, depth + 1);
    if (Array.isArray(rest)) return [start, ...rest];
    // An ES module that lacks the name shows it to be a type; of any other, the barrel knows best.
    return rest === 'unknown' || (rest === 'missing' && marked !== undefined)
      ? [start, { file, pick: pickOf(name) }]
      : rest;
  }
}

export function originOf(hops: readonly Hop[]): string {
  return JSON.stringify(hops.at(-1));
}
