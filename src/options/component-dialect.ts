import { resolve } from 'node:path';
import type { Dialect } from './configure';
import { joinAtCapitals } from './name-case';
import { withSlashes } from './paths';
import type { Convention, Style } from './rule';
import { BOOLEAN, OPTIONAL_STRING, STRING, isBoolean, isRecord, isString, nested } from './schema';
import type { ComponentLibraryOptions, StyleLibrary } from './types';

function convention(libraryName: string, options: ComponentLibraryOptions): Convention {
  const { camel2Dash = true, style = true, styleLibraryName } = options;
  const ext = options.ext || '.css';
  const build = [libraryName, options.libDir ?? 'lib'].filter(Boolean).map(withSlashes).join('/');
  const root = options.root ? `/${options.root}` : '';
  const segment = (name: string): string => (camel2Dash ? joinAtCapitals(name, '-') : name);
  const ownStyles = (modulePath: string): string[] =>
    style ? [`${modulePath}/${style === true ? `style${ext}` : style}`] : [];
  const theme: StyleLibrary = options.styleLibrary || { name: styleLibraryName || '', base: true };
  const shared = {
    modulePath: (name: string): string => `${build}/${segment(name)}`,
    importsDefault: true,
    repeatsStyles: false,
    dependsOnlyOnNames: !theme.name?.startsWith('~'),
  };

  if (!theme.name) {
    const styles = (modulePath: string): Style[] => ownStyles(modulePath).map((path) => ({ path }));
    return {
      ...shared,
      styles: ({ modulePath }) => styles(modulePath),
      baseStyles: () => [],
      whole: { path: build + root, styles: styles(build + root) },
    };
  }

  const folder = theme.name.startsWith('~') ? withSlashes(resolve(theme.name.slice(1))) : `${build}/${theme.name}`;
  const wholeSheet = (name: string): string => folder + name + ext;
  // babel-plugin-component puts no slash before `root`. That spelling stands unless only the other one exists.
  const wholeStyle: Style =
    theme.root && !theme.root.startsWith('/')
      ? { path: wholeSheet(`/${theme.root}`), otherwise: [wholeSheet(theme.root)] }
      : { path: wholeSheet(theme.root || root || '/index') };

  return {
    ...shared,
    styles({ exportName, modulePath, besideWhole }) {
      if (besideWhole) return [];
      const name = segment(exportName);
      const path = `${folder}/${theme.path ? theme.path.replace(/\[module]/gi, () => name) : name + ext}`;
      return [theme.mixin ? { path, otherwise: ownStyles(modulePath) } : { path }];
    },
    baseStyles: (besideWhole) => (theme.base && !besideWhole ? [`${folder}/base${ext}`] : []),
    whole: { path: build + root, styles: [wholeStyle] },
  };
}

const STYLE_LIBRARY = nested(
  { name: STRING, base: BOOLEAN, path: OPTIONAL_STRING, mixin: BOOLEAN, root: OPTIONAL_STRING },
  '{ name, base, path, mixin, root }',
);

/** The options of babel-plugin-component. */
export const componentDialect: Dialect<ComponentLibraryOptions> = {
  schema: {
    libDir: STRING,
    camel2Dash: BOOLEAN,
    style: { takes: 'true, false or a file name', accepts: (value) => isBoolean(value) || isString(value) },
    ext: OPTIONAL_STRING,
    styleLibraryName: OPTIONAL_STRING,
    styleLibrary: { ...STYLE_LIBRARY, accepts: (value) => isRecord(value) || value === false },
    root: OPTIONAL_STRING,
  },
  defaultLibraryName: 'element-ui',
  convention,
};
