import { quote, type Diagnostic } from './diagnostic';

/** `own`: one of the project's barrels. `named`: a package that the options name. `installed`: any other package. */
export type BarrelKind = 'own' | 'named' | 'installed';

type Wording = (library: string, name: string, kind: BarrelKind) => [message: string, hint: string];

const IMPORT_BY_NAME = 'Import the names that you need instead.';
const NOTHING_TO_MEND = 'Nothing needs mending:';

/** The catch-all's `overrides` would apply to every barrel that has the name. */
const goDirectly = (name: string, kind: BarrelKind): string =>
  kind === 'named'
    ? `give ${name} its module's "path", and its "export" there, in "overrides"`
    : `import ${name} from its own module`;
const sentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

/** Every reason for which a use keeps the library's entry loaded. */
const WORDINGS = {
  'bare-import': (library) => [
    `${library} is imported for its side effects.`,
    'Remove the import, or import only the module or style that you need.',
  ],
  'export-all': (library) => [`All of ${library} is re-exported.`, 'Re-export the names that you need instead.'],
  require: (library) => [
    `${library} is loaded by require().`,
    'Use an import declaration, or require the module that you need.',
  ],
  'dynamic-import': (library) => [
    `${library} is loaded by import().`,
    'Import the names in a module of your own, and load that module with import().',
  ],
  'special-import': (library) => [
    `This import of ${library} has attributes or a phase.`,
    'Use a plain import declaration.',
  ],
  mocked: (library) => [
    `This file mocks ${library}, so its imports are left alone.`,
    'Mock the modules that the code under test loads instead.',
  ],
  'object-escapes': (library, name) => [`${name}, which is all of ${library}, is used as a value.`, IMPORT_BY_NAME],
  'object-called': (library, name) => [`${name}, which is all of ${library}, is called.`, IMPORT_BY_NAME],
  'member-assigned': (library, name) => [
    `A member of ${name}, which is all of ${library}, is changed.`,
    'Import the names that you need, and keep your changes in an object of your own.',
  ],
  'dynamic-member': (library, name) => [
    `${name}, which is all of ${library}, is read with a key known only at run time.`,
    'Import the names that you need, and index an object made of them.',
  ],
  eval: (library, name) => [
    `eval() may read ${name} from ${library}.`,
    'Pass the value to the evaluated code as an argument.',
  ],
  'whole-object-method': (library, name) => [
    `${name} works on the whole of ${library}.`,
    'Import the functions that you need by name, and call them directly.',
  ],
  'default-export': (library, name) => [
    `${name} is read from the default export of ${library}, which may differ from the named export.`,
    `Import ${name} by name instead.`,
  ],
  'whole-library': (library) => [`A default import is the whole of ${library}.`, IMPORT_BY_NAME],
  overridden: (library, name) => [
    `"overrides" keeps ${name} on the entry of ${library}.`,
    'Give the override a "path", or remove it.',
  ],
  'no-custom-name': (library, name) => [
    `"customName" gives no module of ${library} for ${name}.`,
    'Return the path of its module.',
  ],
  'not-a-path': (library, name, kind) => [
    `${name} cannot be part of a path in ${library}.`,
    sentence(goDirectly(name, kind)),
  ],
  'not-installed': (library) => [
    `${library} was not found from this file.`,
    'Install it, or set "resolve" to match how your tools find it.',
  ],
  'not-exported': (library, name) => [
    `${library} has no export ${name}.`,
    'If it is a type, mark it with "type"; otherwise check its spelling.',
  ],
  opaque: (library, name, kind) => [
    `${library} makes its exports in a way that cannot be read without running it.`,
    `If ${name} is a type, mark it with "type". If it has a module of its own, ${goDirectly(name, kind)}.`,
  ],
  'defined-in-entry': (library, name, kind) => [
    `The entry of ${library} defines ${name} itself.`,
    kind === 'own'
      ? `Move ${name} to a module of its own, and re-export it.`
      : `${NOTHING_TO_MEND} no other module has it.`,
  ],
  'from-dependency': (library, name) => [
    `The entry of ${library} takes ${name} from another package.`,
    `Import ${name} from that package, and have it among your own dependencies.`,
  ],
  ambiguous: (library, name, kind) => [
    `More than one module of ${library} offers ${name}.`,
    kind === 'own'
      ? `Re-export ${name} by name from the one that you mean.`
      : `Choose one, and ${goDirectly(name, kind)}.`,
  ],
  'hidden-by-exports': (library, name, kind) => [
    `No public path of ${library} leads to the modules that ${name} needs.`,
    kind === 'own'
      ? 'List them under "exports" in its package.json.'
      : 'No option changes that. The package would have to list them under "exports".',
  ],
  'side-effects': (library, name, kind) => [
    `The entry of ${library} runs code that ${name} may depend on.`,
    kind === 'own'
      ? 'Move that code to a module of its own, and import that module in the barrel.'
      : `If it does not, ${goDirectly(name, kind)}.`,
  ],
  'import-cycle': (library, name, kind) => [
    `The module of ${name} is in an import cycle with ${library}, and the order of loading must not change.`,
    kind === 'own'
      ? 'Make the modules behind that barrel import each other directly.'
      : 'No option changes that. The modules of the package would have to import each other directly.',
  ],
  'style-order': (library, name, kind) => [
    `The modules behind ${library} import style sheets, and taking only ${name} would change the order of their rules.`,
    kind === 'own'
      ? 'The bundler still drops the unused modules. To skip the barrel too, import its sheets in the barrel itself.'
      : `${NOTHING_TO_MEND} the bundler still drops the unused modules.`,
  ],
  undeclared: (library) => [
    `Nothing says that the modules behind ${library} are free of side effects.`,
    'Add "sideEffects": "infer" to the options.',
  ],
  'declared-side-effects': (library, name, kind) => [
    `"sideEffects" says that the barrel of ${library} has side effects.`,
    kind === 'own'
      ? 'List in "sideEffects" only the files that have them, and not the barrel.'
      : `If ${name} needs none of them, ${goDirectly(name, kind)}.`,
  ],
  'unresolved-import': (library, name) => [
    `A module behind ${library} has an import that cannot be followed, which may hide a cycle or a side effect that ${name} needs.`,
    'Install the missing package, or list the alias under "paths" in tsconfig.json or jsconfig.json. Where several files fit, as a.js and a.ios.js do, only a plugin that sees the settings of your bundler or test runner can tell.',
  ],
  untracked: (library) => [
    `This tool's cache would not notice an edit to the barrel of ${library}.`,
    `To split it all the same, name it: { "libraryName": ${library}, "auto": true }, and reset the cache after such edits.`,
  ],
  excepted: (library) => [`"except" covers the barrel of ${library}.`, 'Remove it from "except".'],
  'directive-boundary': (library, name, kind) => [
    `Importing ${name} from its module would move it, or a side effect of ${library}, out from under a "use client" or "use server" directive.`,
    kind === 'own'
      ? 'Put the directive in that module too, or keep the module with the side effect out of the barrel.'
      : `If this file needs no such boundary, ${goDirectly(name, kind)}.`,
  ],
  interop: (library, name, kind) => [
    `No import of a module in ${library} gives the same value as ${name}.`,
    `If the module's own export will do, ${goDirectly(name, kind)}.`,
  ],
  'unknown-host': (library, name) => [
    `The module of ${name} depends on which build of ${library} is loaded, and this tool does not say.`,
    'Say how it resolves. For a bundler, set "resolve": { "conditions": ["browser", "import"], "mainFields": ["browser", "module", "main"] }.',
  ],
  unreadable: (library, name, kind) => [
    `A module of ${library} on the way to ${name} could not be read.`,
    kind === 'own' ? `Mend that file, or ${goDirectly(name, kind)}.` : sentence(goDirectly(name, kind)),
  ],
  'second-copy': (library, name) => [
    `This file loads the entry of ${library} anyway, and the module of ${name} would be a second copy of its code.`,
    'Remove the use that keeps the entry.',
  ],
  'beside-barrel': (library, name) => [
    `This file loads ${library} anyway, so nothing is saved by importing ${name} from its module.`,
    'Remove the use that keeps the barrel.',
  ],
  replaced: (library) => [
    `The host replaces ${library}, or a module of it, with an alias, an external, a shared module or a mock.`,
    `${NOTHING_TO_MEND} what takes its place is loaded as you have set it up.`,
  ],
  prebundled: (library) => [
    `The dev server serves ${library} as one pre-bundled module.`,
    `${NOTHING_TO_MEND} the build splits it.`,
  ],
} satisfies Record<string, Wording>;

export type StayReason = keyof typeof WORDINGS;

export const STAY_REASONS = Object.keys(WORDINGS) as StayReason[];

export function explainStay(
  reason: StayReason,
  libraryName: string,
  name = '',
  detail?: string,
  kind: BarrelKind = 'named',
): Diagnostic {
  const wording: Wording = WORDINGS[reason];
  const [message, hint] = wording(quote(libraryName), quote(name), kind);
  return { code: reason, message: detail ? `${message} ${detail}` : message, hint };
}
