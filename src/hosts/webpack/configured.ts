import { DiagnosticError } from '../../diagnostics/diagnostic';
import { configureBundler } from '../../options/bundler-options';
import type { Rule } from '../../options/rule';
import { SCRIPT } from '../../rewriting/text/parse';
import { COMPONENT, selectorFrom } from '../../rewriting/text/selection';
import { fingerprintOf, type LoaderOptions, type Pattern } from './loader-options';

/** The loader's options, with what is derived from them once. */
export type Configured = LoaderOptions & { rules: Rule[]; transforms: (file: string) => boolean };

const configuredByObject = new WeakMap<LoaderOptions, Configured>();
const configuredByText = new Map<string, Configured>();

function rulesOf({ libraries, directory, applies }: LoaderOptions): Rule[] {
  const { rules } = configureBundler(libraries, directory);
  return applies === 'named' ? rules.filter((rule) => rule.matchedBy !== 'catch-all') : rules;
}

function transformsOf({ selection: { included, excluded, askedFor } }: LoaderOptions): Configured['transforms'] {
  const compiled = (list: Pattern[]): RegExp[] => list.map((pattern) => new RegExp(...pattern));
  const isSelected = selectorFrom({
    included: included && compiled(included),
    excluded: compiled(excluded),
    askedFor: compiled(askedFor),
  });
  return (file) => (SCRIPT.test(file) || COMPONENT.test(file)) && isSelected(file);
}

/** Gives the same object each time, which the caches of decisions rest on. */
export function configure(options: LoaderOptions): Configured {
  let configured = configuredByObject.get(options);
  if (configured) return configured;
  if (fingerprintOf(options.libraries) !== options.fingerprint) {
    throw new DiagnosticError({
      code: 'callback-lost',
      message: 'A function in the options was lost on the way to a worker loader.',
      hint: 'Give "customName" and "customStyleName" as templates, or as paths of modules.',
    });
  }
  // A worker gets a new copy of the options with each file.
  const text = JSON.stringify(options.libraries) === options.fingerprint ? JSON.stringify(options) : undefined;
  configured = text === undefined ? undefined : configuredByText.get(text);
  configured ??= { ...options, rules: rulesOf(options), transforms: transformsOf(options) };
  if (text !== undefined) configuredByText.set(text, configured);
  configuredByObject.set(options, configured);
  return configured;
}
