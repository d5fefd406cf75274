import { DiagnosticError, quote, type Diagnostic } from '../diagnostics/diagnostic';
import { isTurnedOff } from './environment';
import { Globs } from './globs';
import type { Configuration, Convention, Rule } from './rule';
import {
  BOOLEAN,
  describeValue,
  invalidOption,
  isBoolean,
  isRecord,
  isString,
  isText,
  isTextList,
  nested,
  TEXT,
  validate,
  type Field,
  type Schema,
} from './schema';
import type { ImportOrder, SharedOptions } from './types';

export interface Dialect<DialectOptions extends SharedOptions> {
  schema: Schema;
  defaultLibraryName?: string;
  convention(libraryName: string, options: DialectOptions, directory: string): Convention;
}

export interface Setting {
  /** The folder of the configuration. */
  directory: string;
  defaultOrder: ImportOrder;
  /** Keys that the host adds beside the libraries' options. */
  hostSchema?: Schema;
  /** Whether `defer` applies in this host. */
  canDefer?: boolean;
}

const LIBRARY_NAME: Field = { ...TEXT, takes: 'the name that the library is imported by, such as "my-library"' };
const NAMES: Field = { takes: 'a list of strings', accepts: isTextList };

const OVERRIDE = nested(
  {
    path: TEXT,
    export: TEXT,
    style: {
      takes: 'a path, a list of paths, true, "css" or false',
      accepts: (value) => isBoolean(value) || isText(value) || isTextList(value),
    },
  },
  'false or { path, export, style }',
);

const SHARED_SCHEMA: Schema = {
  libraryName: LIBRARY_NAME,
  auto: BOOLEAN,
  verify: BOOLEAN,
  fullySpecified: BOOLEAN,
  preventFullImport: BOOLEAN,
  except: { takes: 'a list of package names and globs of files', accepts: isTextList },
  sideEffects: {
    takes: '"infer", false, or a list of globs of the files that have side effects',
    accepts: (value) => value === 'infer' || isBoolean(value) || isTextList(value),
  },
  importOrder: {
    takes: '"hoist", "source" or "sorted"',
    accepts: (value) => isString(value) && ['hoist', 'source', 'sorted'].includes(value),
  },
  resolve: nested({ conditions: NAMES, mainFields: NAMES }, '{ conditions, mainFields }'),
  overrides: {
    takes: 'an object with export names as keys',
    accepts: isRecord,
    inspect(overrides, label, warnings) {
      for (const [name, value] of Object.entries(overrides as object)) {
        if (value !== false) validate({ [name]: value }, { [name]: OVERRIDE }, `${label}.`, warnings);
      }
    },
  },
};

const CANNOT_DEFER: Diagnostic = {
  code: 'defer-off',
  message: 'The option "defer" has no effect here, and barrels are skipped as usual.',
  hint: "In Jest, pass it to withOnDemand from 'babel-plugin-on-demand/jest'. In Vitest, it needs Node 22.15 or later.",
};

export const LIBRARY_LIST: Field = {
  takes: "a list of objects, each with one library's options",
  accepts: (value) => Array.isArray(value) && value.every(isRecord),
};

/** Validates a dialect's options and turns them into rules. */
export function configure<DialectOptions extends SharedOptions>(
  dialect: Dialect<DialectOptions>,
  options: unknown,
  setting: Setting,
): Configuration {
  if (!isRecord(options)) {
    throw new DiagnosticError({
      code: 'invalid-option',
      message: `The options are ${describeValue(options)}.`,
      hint: 'Pass { "libraryName": … }, or { "libraries": […] } for several libraries.',
    });
  }
  const warnings: Diagnostic[] = [];
  const schema = { ...SHARED_SCHEMA, ...dialect.schema };
  validate(options, { ...schema, libraries: LIBRARY_LIST, defer: BOOLEAN, ...setting.hostSchema }, '', warnings);
  if (options.defer && !setting.canDefer) warnings.push(CANNOT_DEFER);

  const libraries = options.libraries as Record<string, unknown>[] | undefined;
  if (libraries && options.libraryName) {
    throw new DiagnosticError({
      code: 'invalid-option',
      message: 'Both "libraryName" and "libraries" are given.',
      hint: `Move ${describeValue(options.libraryName)} into "libraries".`,
    });
  }

  const rules = (libraries ?? [{}]).map((own, index): Rule => {
    const prefix = libraries ? `libraries[${index}].` : '';
    validate(own, schema, prefix, warnings);
    const merged: Record<string, unknown> = { ...options, ...own };
    if (options.defer && !isTurnedOff() && !merged.libraryName) merged.sideEffects ??= 'infer';
    const typo = Object.keys(merged).find((key) => key !== 'libraryName' && /^library_?name$/i.test(key));
    const libraryName = merged.libraryName ?? dialect.defaultLibraryName ?? (merged.auto && !typo ? '*' : undefined);
    if (!isText(libraryName)) {
      const advice = typo ? `${quote(typo)} is spelled differently` : 'or set "auto": true to cover every import';
      throw invalidOption(`${prefix}libraryName`, merged.libraryName, `${LIBRARY_NAME.takes}; ${advice}`);
    }
    const isCatchAll = Boolean(merged.auto) && /^\*+$/.test(libraryName);
    if (!isCatchAll) return toRule(libraryName, merged as unknown as DialectOptions, dialect, setting);

    // Paths and styles belong to one library. Defaults meant for the list's other entries are passed over quietly.
    const isForOneLibrary = (key: string): boolean => key === 'overrides' || key in dialect.schema;
    for (const key of Object.keys(libraries ? own : options).filter(isForOneLibrary)) {
      warnings.push({
        code: 'needs-library-name',
        message: `The option ${quote(prefix + key)} has no effect without "libraryName".`,
        hint: 'Give that library an entry of its own: { "libraries": [{ "libraryName": … }, { "auto": true }] }.',
      });
    }
    const general = Object.fromEntries(Object.entries(merged).filter(([key]) => !isForOneLibrary(key)));
    return { ...toRule('*', general as unknown as DialectOptions, dialect, setting), matchedBy: 'catch-all' };
  });
  return { rules: isTurnedOff() ? rules.filter(({ matchedBy }) => matchedBy !== 'catch-all') : rules, warnings };
}

function toRule<DialectOptions extends SharedOptions>(
  libraryName: string,
  options: DialectOptions,
  dialect: Dialect<DialectOptions>,
  { directory, defaultOrder }: Setting,
): Rule {
  const conventionFor = (name: string): Convention => dialect.convention(name, options, directory);
  return {
    libraryName,
    matchedBy: /[*{]/.test(libraryName) ? 'pattern' : 'name',
    convention: conventionFor(libraryName),
    conventionFor,
    matched: new Map(),
    globs: new Globs(),
    except: options.except ?? [],
    sideEffects: options.sideEffects ?? undefined,
    directory,
    auto: options.auto ?? false,
    verify: options.verify ?? true,
    fullySpecified: options.fullySpecified ?? undefined,
    resolve: options.resolve ?? undefined,
    overrides: new Map(Object.entries(options.overrides ?? {})),
    importOrder: options.importOrder ?? (options.auto ? 'source' : defaultOrder),
    preventFullImport: options.preventFullImport ?? false,
  };
}
