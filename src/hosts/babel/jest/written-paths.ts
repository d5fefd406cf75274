import type { Decided, Decider } from '../../../deciding/decide';
import type { Target } from '../../../deciding/target';

/** A path that the plugin writes, and the barrel that it stands for. */
export interface WrittenPath {
  path: string;
  decider: Decider;
  /** For each name that is imported from the path, the barrel's export that it stands for. */
  exportsByImported: Map<string, string>;
}

/**
 * Remembers which imports are the plugin's, so that their `require` calls can be found after the CommonJS transform.
 * That transform merges all imports of one path. Where they stand for different things, as the user's own import of
 * `antd/lib/button` and ours do, ours gets a placeholder until then.
 */
export class WrittenPaths {
  readonly byText = new Map<string, WrittenPath>();
  readonly decided = new Map<Decider, Decided[]>();
  private readonly adapted = new Map<Target, Target>();

  constructor(private readonly source: string) {}

  adapt(decider: Decider, decided: Decided): Target {
    const { target, exportName, isMemberOfDefault } = decided;
    const known = this.adapted.get(target);
    if (known) return known;
    this.decided.set(decider, [...(this.decided.get(decider) ?? []), decided]);
    const { module, leading, trailing, styles } = target;
    for (const path of styles) if (!this.byText.has(path) && !this.isUsersOwn(path)) this.textFor(path, decider);
    const meaning = `${isMemberOfDefault ? 'default.' : ''}${exportName}`;
    const adapted = {
      ...target,
      module: module && { ...module, path: this.textFor(module.path, decider, [module.imported, meaning]) },
      leading: leading.map((path) => this.textFor(path, decider)),
      trailing: trailing.map((path) => this.textFor(path, decider)),
    };
    this.adapted.set(target, adapted);
    return adapted;
  }

  private isUsersOwn(path: string): boolean {
    return ['"', "'", '`'].some((quote) => this.source.includes(quote + path + quote));
  }

  private textFor(path: string, decider: Decider, name?: [imported: string, meaning: string]): string {
    const fits = ({ decider: owner, exportsByImported: taken }: WrittenPath): boolean => {
      if (owner !== decider) return false;
      if (!name || !taken.size || taken.get(name[0]) === name[1]) return true;
      // The namespace is handed over as it is, so it cannot share a stand-in with names.
      return !taken.has(name[0]) && !taken.has('*') && name[0] !== '*';
    };
    for (let number = this.isUsersOwn(path) ? 1 : 0; ; number++) {
      const text = number ? `${path}.on-demand-${number}` : path;
      const written = this.byText.get(text) ?? { path, decider, exportsByImported: new Map() };
      if (!fits(written)) continue;
      this.byText.set(text, written);
      if (name) written.exportsByImported.set(...name);
      return text;
    }
  }
}
