import type { BabelFile, LoadedPlugin } from './file';

export const isOurs = ({ key }: LoadedPlugin): boolean => key === 'on-demand';

/** Plugins such as babel-plugin-component find uses from their parents, and import each name when they meet it. */
export const importsOnUse = ({ visitor }: LoadedPlugin): boolean =>
  Boolean(visitor?.ArrayExpression && visitor.ImportDeclaration && visitor.IfStatement && visitor.MemberExpression);

const PARTS_OF_IMPORT = [
  'ImportDeclaration',
  'ImportSpecifier',
  'ImportDefaultSpecifier',
  'ImportNamespaceSpecifier',
  'StringLiteral',
  'Identifier',
];

function visitsImports(plugin: LoadedPlugin): boolean {
  const { key, visitor = {} } = plugin;
  // The TypeScript transform visits identifiers only to strip their annotations, and a new import has none.
  const visits = (type: string): unknown => visitor[type] && (type !== 'Identifier' || key !== 'transform-typescript');
  return !isOurs(plugin) && PARTS_OF_IMPORT.some(visits);
}

/**
 * Whether Babel has to traverse the imports that we add, which costs more than writing them. The list of plugins is
 * that of the first pass, so it says nothing if we run in another.
 */
export const othersVisitImports = ({ opts: { plugins = [] } }: BabelFile): boolean =>
  plugins.some(visitsImports) || !plugins.some(isOurs);
