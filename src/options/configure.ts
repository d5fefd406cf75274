import { DiagnosticError, quote, type Diagnostic } from '../diagnostics/diagnostic';
import type { Configuration, Convention, Rule } from './rule';
import {
  BOOLEAN,
  TEXT,
  describeValue,
  invalidOption,
  isBoolean,
  isRecord,
  isString,
  isText,
  isTextList,
  nested,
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
  validate(options, { ...schema, libraries: LIBRARY_LIST, ...setting.hostSchema }, '', warnings);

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
    const merged = { ...options, ...own };
    const libraryName = merged.libraryName ?? dialect.defaultLibraryName;
    if (!isText(libraryName)) {
      const typo = Object.keys(merged).find((key) => key !== 'libraryName' && /^library_?name$/i.test(key));
      throw invalidOption(
        `${prefix}libraryName`,
        merged.libraryName,
        LIBRARY_NAME.takes + (typo ? `; ${quote(typo)} is spelled differently` : ''),
      );
    }
    return toRule(libraryName, merged as unknown as DialectOptions, dialect, setting);
  });
  return { rules, warnings };
}

function toRule<DialectOptions extends SharedOptions>(
  libraryName: string,
  options: DialectOptions,
  dialect: Dialect<DialectOptions>,
  setting: Setting,
): Rule {
  return {
    libraryName,
    convention: dialect.convention(libraryName, options, setting.directory),
    auto: options.auto ?? false,
    verify: options.verify ?? true,
    fullySpecified: options.fullySpecified ?? undefined,
    resolve: options.resolve ?? undefined,
    overrides: new Map(Object.entries(options.overrides ?? {})),
    importOrder: options.importOrder ?? (options.auto ? 'source' : setting.defaultOrder),
    preventFullImport: options.preventFullImport ?? false,
  };
}
