import { DiagnosticError } from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import { asText, deserialize } from '../../options/json';
import type { Rule } from '../../options/rule';
import type { Project } from '../../project/project';
import { SCRIPT } from '../../resolve/extensions';
import type { ResolverOptions } from '../../resolve/resolver-options';
import { COMPONENT, selectorFrom } from '../../rewriting/text/selection';
import type { RuleScope } from '../shared/driver';
import type { HostAdapter } from '../shared/loader';

/** Plain data apart from the user's callbacks, since a worker loader passes it on as JSON. */
export interface LoaderOptions {
  libraries: object;
  /** The text of `libraries` with its functions. A worker that gets another text from them has lost a function. */
  fingerprint: string;
  scope: RuleScope;
  directory: string;
  /** Serialized `SelectionPatterns`. */
  selection: string;
  resolverOptions: ResolverOptions;
  followsSymlinks: boolean;
  adapter?: HostAdapter;
}

/** The loader's options, with what is derived from them once. */
export type Configured = LoaderOptions & { rules: Rule[]; transforms: (file: string) => boolean };

function derive(options: LoaderOptions): Configured {
  const isSelected = selectorFrom(deserialize(options.selection));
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
