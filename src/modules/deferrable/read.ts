import { isInstalled } from '../../files/paths';
import { isBuiltIn } from '../../resolve/specifier-kinds';
import { isOfTheLanguage, READING_METHOD } from '../load-time/known-calls';
import { loadTimeOfProgram } from '../load-time/read';
import { Scope } from '../load-time/scope';
import type { Excerpt, LoadTime } from '../load-time/types';
import { parseFile } from '../parse';
import { exportsIn } from '../read-exports';
import { readImports } from '../read-imports';
import type { Imported } from '../record';
import { scanWithLexer, scanWithParser } from '../scan';
import { assignsJust } from './assigned-names';
import { SiteFinder } from './sites';
import { unreadable, type Deferrable, type DeferrableImport } from './types';

/** A larger file is a bundle, which costs more to read than it could save. */
const MAX_LENGTH = 1_500_000;

/** State that cannot be put back for a module that loads late. */
const CHANGING_GLOBAL =
  /^(?:jest|vi|expect|Date\.now|performance\.now|process\.(?:hrtime|uptime|argv)|(?:location|history|(?:local|session)Storage)\..*|document\.(?:cookie|title|body|head|location|referrer|readyState|documentElement))$/;

const isHarmless = (callee: string): boolean =>
  /^(?:require|Reflect|module|Symbol)\./.test(callee) || READING_METHOD.test(callee.replace(/.*\./, ''));

/** Tests leave `Object` and `Map` alone. What they do replace of the language's, such as `Date`, is always watched. */
const mayBeReplaced = (path: string): boolean =>
  !isOfTheLanguage(path.split('.')) &&
  !/^(?:require|module|exports|arguments|undefined|__dirname|__filename)\b/.test(path);

const at = ({ line, text }: Excerpt): string => `runs ${text} (line ${line})`;
const nameOf = (imported: Imported): string =>
  imported.kind === 'named' ? imported.name : imported.kind === 'default' ? 'default' : '*';

function reasonOf({ effects: [effect], keptCalls, conditional, globals }: LoadTime): string | undefined {
  if (effect) return at(effect);
  const call = keptCalls.find(({ source, callee }) => source === undefined && !isHarmless(callee));
  if (call) return at(call);
  const global = globals.find((path) => CHANGING_GLOBAL.test(path));
  if (global) return `reads ${global}`;
  const source = conditional.find((one) => !isBuiltIn(one));
  return source === undefined ? undefined : `may or may not require ${source}`;
}

/** Reads a CommonJS module for `defer`. `isSplit` tells the sources whose `require` calls other code edits. */
export function readDeferrable(text: string, file: string, isSplit?: (source: string) => boolean): Deferrable {
  if (text.length > MAX_LENGTH) {
    const certain = readImports(text, file).filter(({ isCertain }) => isCertain);
    const imports = certain.map(({ source }) => ({ source, isEager: true, reads: ['*'], calls: ['*'] }));
    return { ...unreadable('is too large to read'), imports, isUnread: true };
  }
  if (text.startsWith('#!')) return unreadable('is a program of its own');
  const parsed = parseFile(text, file);
  const { program } = parsed;
  if (program.sourceType === 'module') return unreadable('is an ES module');
  const scope = new Scope(program);
  const loadTime = loadTimeOfProgram(program, text, file, scope);
  const mayDefer = (source: string): boolean => !isBuiltIn(source) && source !== '@jest/globals' && !isSplit?.(source);
  const isOwn = !isInstalled(file);
  const scanned = scanWithLexer(text, file) ?? scanWithParser(text, file, parsed);
  const exports = exportsIn(scanned);
  const exportNames = exports.exports.map(([name]) => name);
  const finder = new SiteFinder(program, scope, text, mayDefer, isOwn ? undefined : exportNames);
  const sites = finder.sites();
  const { requires, globals, changing } = finder.references;
  for (const { source, base } of sites) if (base === undefined) requires.set(source, (requires.get(source) ?? 0) - 1);

  const stars = new Set(exports.stars);
  const uses = new Map(loadTime.uses.map((use) => [use.source, use]));
  const changed = new Set(loadTime.effects.map(({ source }) => source));
  const certain = loadTime.loaded.filter((source) => !loadTime.conditional.includes(source) || isBuiltIn(source));
  const imports = certain.map((source): DeferrableImport => {
    const { names, called } = uses.get(source) ?? {};
    return {
      source,
      isEager: (requires.get(source) !== 0 && !isBuiltIn(source)) || undefined,
      isBare: loadTime.bareImports.includes(source) || undefined,
      isStar: stars.has(source) || undefined,
      reads: names,
      calls: called?.length ? called : undefined,
      isChanged: changed.has(source) || undefined,
    };
  });
  const split = loadTime.loaded.find((source) => isSplit?.(source));
  const isComplete =
    !exports.incomplete &&
    exports.stars.every((one) => certain.includes(one)) &&
    (exports.marksEsModule || (!loadTime.replacesExports && assignsJust(exportNames, program, scope, scanned)));
  return {
    onTime: reasonOf(loadTime) ?? (split && `imports ${split}, which the options name`),
    length: text.length,
    imports,
    conditional: loadTime.conditional.length ? loadTime.conditional : undefined,
    sites,
    exportNames: isComplete ? exportNames : undefined,
    marksEsModule: exports.marksEsModule,
    reExports: exports.exports.flatMap(([name, value]): Deferrable['reExports'] =>
      value === 'own' ? [] : [[name, value.source, nameOf(value.imported)]],
    ),
    changingExports: exportNames.filter((name) => changing.has(name)),
    replacesExports: loadTime.replacesExports,
    readsParent: /\bmodule\.parent\b/.test(text),
    globals: loadTime.globals.filter(mayBeReplaced),
    laterGlobals: [...(isOwn ? globals : [])].flatMap(([name, isWritten]) =>
      isWritten || !mayBeReplaced(name) ? [] : [name],
    ),
  };
}
