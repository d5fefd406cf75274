import { types } from 'node:util';
import { configure, LIBRARY_LIST } from './configure';
import { importDialect } from './import-dialect';
import type { Configuration } from './rule';
import { TEXT, isRecord, isText, type Field, type Schema } from './schema';

const FILE_PATTERN: Field = {
  takes: 'a glob, a regular expression, or a list of them',
  accepts: (value) => [value].flat().every((pattern) => isText(pattern) || types.isRegExp(pattern)),
};

const FILE_SELECTION: Schema = { include: FILE_PATTERN, exclude: FILE_PATTERN };

export function configureBundler(
  options: unknown,
  directory: string,
  extraSchema: Schema = {},
  canDefer = false,
): Configuration {
  return configure(importDialect, options ?? {}, {
    directory,
    defaultOrder: 'source',
    canDefer,
    hostSchema: { ...FILE_SELECTION, ...extraSchema },
  });
}

/** Also takes the call of esbuild-dynamic-import-plugin, whose list of libraries is named `options`. */
export function configureEsbuild(options: unknown, directory: string): Configuration {
  const listed =
    isRecord(options) && LIBRARY_LIST.accepts(options.options) ? { libraries: options.options, ...options } : options;
  return configureBundler(listed, directory, {
    options: LIBRARY_LIST,
    filter: { takes: 'a regular expression', accepts: types.isRegExp },
    namespace: TEXT,
  });
}
