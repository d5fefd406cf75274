import { DiagnosticError } from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import { asText } from '../../options/json';
import type { Rule } from '../../options/rule';
import type { Project } from '../../project/project';
import { SCRIPT } from '../../resolve/extensions';
import type { ResolverOptions } from '../../resolve/resolver-options';
import { COMPONENT, selectorFrom } from '../../rewriting/text/selection';
import type { RuleScope } from '../shared/driver';
import type { HostAdapter } from '../shared/loader';

export type Pattern = [source: string, flags: string];

/** Plain data apart from the user's callbacks, since a worker loader passes it on as JSON. */
export interface LoaderOptions {
  libraries: object;
  /** Of `libraries` as they were given. It differs from theirs if a callback has been lost on the way. */
  fingerprint: string;
  scope: RuleScope;
  directory: string;
  /** `SelectionPatterns`, with each regular expression as its source and flags. */
  selection: { included?: Pattern[]; excluded: Pattern[]; askedFor: Pattern[] };
  resolverOptions: ResolverOptions;
  followsSymlinks: boolean;
  adapter?: HostAdapter;
}

/** The loader's options, with what is derived from them once. */
export type Configured = LoaderOptions & { rules: Rule[]; transforms: (file: string) => boolean };

function derive(options: LoaderOptions): Configured {
  const { included, excluded, askedFor } = options.selection;
  const compiled = (list: Pattern[]): RegExp[] => list.map((pattern) => new RegExp(...pattern));
  const isSelected = selectorFrom({
    included: included && compiled(included),
    excluded: compiled(excluded),
    askedFor: compiled(askedFor),
  });
  const transforms = (file: string): boolean => (SCRIPT.test(file) || COMPONENT.test(file)) && isSelected(file);
  return { ...options, rules: configureBundler(options.libraries, options.directory).rules, transforms };
}

/** Gives the same object each time, also in a worker, which gets a new copy of the options with each file. */
export function configuredBy(project: Project, options: LoaderOptions): Configured {
  return project.cached(options, 'configured', () => {
    if (asText(options.libraries) !== options.fingerprint) {
      throw new DiagnosticError({
        code: 'callback-lost',
        message: 'A function in the options was lost on the way to a worker loader.',
        hint: 'Give "customName" and "customStyleName" as templates, or as paths of modules.',
      });
    }
    const hasFunctions = JSON.stringify(options.libraries) !== options.fingerprint;
    return hasFunctions ? derive(options) : project.cached(derive, JSON.stringify(options), () => derive(options));
  });
}
