import * as t from '@babel/types';
import { isTypeScript } from '../resolve/extensions';
import { dottedName } from './effects';
import { parseModule } from './parse';
import { evaluate, requiredSource } from './required-value';
import type { LoadTime } from './types';

/** By custom these keep the function that they are given for later: `memo(Page)`, `forwardRef(() => …)`. */
const DEFERS_ITS_ARGUMENT = /(^|\.)(memo|forwardRef|lazy|createContext|defineAsyncComponent|defineProperty|freeze)$/;
const TYPE_KEYS = /^(typeAnnotation|returnType|(super)?[tT]ype(Parameters|Arguments)|implements)$/;
const TYPE_DECLARATION =
  /^(TS(Interface|TypeAlias)Declaration|TSDeclare\w+|(Opaque)?Type(Alias)?|InterfaceDeclaration|Declare\w+)$/;

function isTypeOnly(node: t.Node): boolean {
  const { importKind, exportKind } = node as { importKind?: string; exportKind?: string };
  return importKind === 'type' || importKind === 'typeof' || exportKind === 'type' || TYPE_DECLARATION.test(node.type);
}

/** `mayRun`: functions in this code may be called, because the code is part of a call. */
type Visit = (node: t.Node, mayRun: boolean) => void;

/** Visits the code that is evaluated, without recursion. Scopes are ignored, so a shadowed name counts too. */
function walk(root: t.Node, rootMayRun: boolean, visit: Visit): void {
  const stack: [t.Node, boolean][] = [[root, rootMayRun]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [node, mayRun] = next;
    if (isTypeOnly(node)) continue;
    visit(node, mayRun);
    const { computed, static: isStatic, callee } = node as { computed?: boolean; static?: boolean; callee?: t.Node };
    const isDeferred = !mayRun && (t.isFunction(node) || (/^Class\w*Property$/.test(node.type) && !isStatic));
    const calls = callee
      ? !DEFERS_ITS_ARGUMENT.test(dottedName(callee))
      : /^(TaggedTemplate|Decorator)/.test(node.type);
    for (const key of t.VISITOR_KEYS[node.type] ?? []) {
      if (TYPE_KEYS.test(key) || (/^(key|property|exported)$/.test(key) && !computed)) continue;
      if (isDeferred && key !== 'key' && key !== 'decorators') continue;
      const children = [(node as unknown as Record<string, t.Node | t.Node[] | null>)[key]].flat();
      for (const child of children) if (child) stack.push([child, mayRun || calls]);
    }
  }
}

const nameOf = (node: t.Node): string => (t.isIdentifier(node) || t.isJSXIdentifier(node) ? node.name : '');

/** Tells which imports a module loads, and which of them it reads before it has finished loading. */
export function readLoadTime(text: string, file: string): LoadTime {
  const program = parseModule(text, file);
  const loaded = new Set<string>();
  const stars: string[] = [];
  const sourceByLocal = new Map<string, string>();
  const exportNameByLocal = new Map<string, string>();
  const readNames = new Map<string, Set<string>>();
  const declarations = new Map<string, t.Node>();
  const code: t.Node[] = [];

  for (const statement of program.body.filter((node) => !isTypeOnly(node))) {
    if (t.isImportDeclaration(statement)) {
      const { source, specifiers } = statement;
      for (const item of specifiers.filter((node) => !isTypeOnly(node))) {
        sourceByLocal.set(item.local.name, source.value);
        if (t.isImportDefaultSpecifier(item)) exportNameByLocal.set(item.local.name, 'default');
        if (t.isImportSpecifier(item)) exportNameByLocal.set(item.local.name, nameOf(item.imported) || '*');
      }
      if (!specifiers.length || !isTypeScript(file)) loaded.add(source.value);
    } else if ('source' in statement && statement.source) {
      loaded.add(statement.source.value);
      if (t.isExportAllDeclaration(statement)) stars.push(statement.source.value);
    } else if (t.isTSImportEqualsDeclaration(statement) && t.isTSExternalModuleReference(statement.moduleReference)) {
      sourceByLocal.set(statement.id.name, statement.moduleReference.expression.value);
    } else {
      const declaration = ('declaration' in statement && statement.declaration) || statement;
      for (const part of t.isVariableDeclaration(declaration) ? declaration.declarations : [declaration]) {
        const { id, init } = part as { id?: t.Node | null; init?: t.Node | null };
        const required = evaluate(init, () => undefined);
        if (required && required.property === undefined && t.isIdentifier(id)) {
          sourceByLocal.set(id.name, required.source);
          loaded.add(required.source);
          continue;
        }
        for (const name of id ? Object.keys(t.getBindingIdentifiers(id)) : []) declarations.set(name, part);
        code.push(part);
      }
    }
  }

  // TypeScript drops an import that only types use. Decorators may turn types into values.
  const noteLoad = (node: t.Node): void => {
    const sources = t.isDecorator(node) ? [...sourceByLocal.values()] : [sourceByLocal.get(nameOf(node))];
    for (const source of sources) if (source !== undefined) loaded.add(source);
  };
  if (isTypeScript(file)) for (const part of code) walk(part, true, noteLoad);

  const called = new Set<t.Node>();
  const noteRead: Visit = (node, mayRun) => {
    const direct = requiredSource(node) ?? sourceByLocal.get(nameOf(node));
    for (const source of t.isDecorator(node) ? sourceByLocal.values() : direct === undefined ? [] : [direct]) {
      loaded.add(source);
      readNames.set(source, (readNames.get(source) ?? new Set()).add(exportNameByLocal.get(nameOf(node)) ?? '*'));
    }
    const declaration = mayRun ? declarations.get(nameOf(node)) : undefined;
    if (declaration) called.add(declaration);
  };
  for (const part of code) walk(part, false, noteRead);
  // The set grows while it is read, as one function calls the next.
  for (const declaration of called) walk(declaration, true, noteRead);

  // Whoever requires such a module too early keeps an object that is then thrown away.
  const replacesExports = program.sourceType === 'script' && /\bmodule\.exports\s*=[^=]/.test(text);
  return {
    loaded: [...loaded],
    read: [...readNames.keys()],
    readNames: [...readNames.values()].map((names) => [...names]),
    stars,
    isEsm: program.sourceType === 'module',
    replacesExports,
  };
}
