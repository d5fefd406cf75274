import traverse, { type NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { isRecord } from '../../options/schema';
import { languageOf, parseScript } from '../../rewriting/text/parse';
import type { HostName } from '../host-names';
import { readConfigText } from '../../hosts/shared/load-config';
import { instanceOf, type PluginInstance } from './plugin-instances';

const BUNDLER_ENTRY = new RegExp(`^${PACKAGE_NAME}/(esbuild|vite|rollup|webpack|rspack)$`);

/** The specifier that a value was imported or required from. */
function sourceOf(value: NodePath<t.Node | null | undefined>, isFollowed = false): string | undefined {
  if (value.isMemberExpression()) return sourceOf(value.get('object'), isFollowed);
  if (value.isCallExpression()) {
    const [first] = value.node.arguments;
    return value.get('callee').isIdentifier({ name: 'require' }) && first?.type === 'StringLiteral'
      ? first.value
      : undefined;
  }
  const declaration = value.isIdentifier() ? value.scope.getBinding(value.node.name)?.path : undefined;
  if (declaration?.parent.type === 'ImportDeclaration') return declaration.parent.source.value;
  return declaration?.isVariableDeclarator() && !isFollowed ? sourceOf(declaration.get('init'), true) : undefined;
}

/**
 * Finds constant options in a file's source, without running it: `['on-demand', { … }]` and `onDemand({ … })`.
 * This reaches a build script, and Babel options that another plugin keeps to itself, as in `react({ babel })`.
 */
export function instancesWrittenIn(path: string, directory: string): PluginInstance[] {
  const ast = parseScript(readConfigText(path), languageOf(path));
  const instances: PluginInstance[] = [];
  if (!ast) return instances;
  traverse(ast, {
    ArrayExpression(array) {
      const [name, options] = array.get('elements');
      if (!name?.isStringLiteral() || !options) return;
      const instance = instanceOf([name.node.value, options.evaluate().value], directory);
      if (instance) instances.push(instance);
    },
    CallExpression(call) {
      const host = BUNDLER_ENTRY.exec(sourceOf(call.get('callee')) ?? '')?.[1] as HostName | undefined;
      const options: unknown = host && call.get('arguments')[0]?.evaluate().value;
      if (isRecord(options)) instances.push({ kind: 'bundler', host, options });
    },
  });
  return instances;
}
