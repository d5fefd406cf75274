import { quote } from '../diagnostics/diagnostic';
import { pathSource, type PathSource } from './callback';
import type { Dialect } from './configure';
import { joinWords } from './name-case';
import { joinSpecifier, styleBeside } from './paths';
import type { Convention, StyleRequest } from './rule';
import { BOOLEAN, OPTIONAL_STRING, STRING, isBoolean, isString, type Field } from './schema';
import { isTemplate } from './template';
import type { LibraryOptions } from './types';

const PATH_SOURCE: Field = {
  takes: 'a function, a template, or the path of a module that exports a function',
  accepts: (value) => isString(value) || typeof value === 'function' || value === false,
};

const STYLE: Field = {
  takes: 'true, false, "css" or a function',
  accepts: (value) => isBoolean(value) || isString(value) || typeof value === 'function',
  inspect(value, label, warnings) {
    if (!isString(value) || value === 'css' || value === '') return;
    const nearest = /^false$/i.test(value) ? 'false' : /^\.?css$/i.test(value) ? '"css"' : 'true';
    warnings.push({
      code: 'unknown-style',
      message: `The option ${quote(label)} got ${quote(value)}, which imports no styles.`,
      hint: `Did you mean ${nearest}? Use true for the style sources (Less or Sass), or "css" for built CSS.`,
    });
  },
};

function convention(libraryName: string, options: LibraryOptions, directory: string): Convention {
  const { style, styleLibraryDirectory } = options;
  // As in babel-plugin-import, null switches these two off.
  const { camel2DashComponentName = true, transformToDefaultImport = true } = options;
  const separator = options.camel2UnderlineComponentName ? '_' : camel2DashComponentName ? '-' : undefined;
  const segment = (name: string): string => (separator ? joinWords(name, separator) : name);
  const pathIn = (folder: string, name: string): string =>
    joinSpecifier(libraryName, folder, segment(name), options.fileName || '');

  const callbackFiles = new Set<string>();
  const callback = (name: 'customName' | 'customStyleName' | 'style'): PathSource | undefined => {
    const value = options[name];
    return value && value !== true
      ? pathSource(value, { name, allowsList: name !== 'customName', directory, loadedFiles: callbackFiles })
      : undefined;
  };
  const customName = callback('customName');
  const customStyleName = callback('customStyleName');
  const styleFunction = typeof style === 'function' ? callback('style') : undefined;

  function stylePaths({ exportName, modulePath, file }: StyleRequest): string[] {
    if (customStyleName) return customStyleName(exportName, segment(exportName), file);
    if (styleLibraryDirectory) return [pathIn(styleLibraryDirectory, exportName)];
    if (style === true || style === 'css') return [styleBeside(modulePath, style)];
    return styleFunction?.(exportName, modulePath, file) ?? [];
  }

  return {
    modulePath: (name, file) =>
      customName ? customName(name, segment(name), file)[0] : pathIn(options.libraryDirectory ?? 'lib', name),
    importsDefault: Boolean(transformToDefaultImport),
    styles: (request) => stylePaths(request).map((path) => ({ path })),
    baseStyles: () => [],
    repeatsStyles: true,
    callbackFiles,
    dependsOnlyOnNames:
      !styleFunction &&
      [options.customName, options.customStyleName].every((value) => !value || (isString(value) && isTemplate(value))),
  };
}

/** The options of babel-plugin-import. */
export const importDialect: Dialect<LibraryOptions> = {
  schema: {
    libraryDirectory: STRING,
    camel2DashComponentName: BOOLEAN,
    camel2UnderlineComponentName: BOOLEAN,
    fileName: OPTIONAL_STRING,
    customName: PATH_SOURCE,
    transformToDefaultImport: BOOLEAN,
    style: STYLE,
    styleLibraryDirectory: OPTIONAL_STRING,
    customStyleName: PATH_SOURCE,
  },
  convention,
};
