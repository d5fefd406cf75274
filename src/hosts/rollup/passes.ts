// Libraries that the user named are split first, while positions and type imports are still the source's.
// The rest waits for the other plugins: the catch-all, so that they can recognise imports by their source, and
// components, in which a name that only the template uses looks unused until it is compiled.

import type { Rule } from '../../options/rule';
import type { Language } from '../../text/parse';
import { withoutQuery, type TransformOptions } from './context';

export type Pass = 'first' | 'last';

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const COMPONENT = /\.(?:vue|svelte|astro|mdx)$/;
const NOT_A_SCRIPT = /^\0|[?&](?:raw|url|inline|worker|sharedworker|type=(?:style|custom))(?:[&=]|$)/;
const IMPORT = /\bimport\s*([\w$\s{},*]+?)\bfrom\s*(['"][^'"]+['"])/g;

const escaped = (text: string): string => text.replace(/[^\w]/g, '\\$&');

/** Finds the strings that the rules may apply to. It is also run by Rolldown, so it uses no look-around. */
function mentionOf(rules: readonly Rule[]): RegExp {
  const names = rules.map(({ matchedBy, libraryName }) =>
    matchedBy === 'name' ? `${escaped(libraryName)}['"\`]` : escaped(libraryName.replace(/[*{?[(!].*|[@+]\(.*/, '')),
  );
  return new RegExp(`['"\`](?:${names.join('|')})`);
}

/** A block of a Vue or HTML file has its extension at the end of the query. */
function sourceLanguage(id: string): Language | undefined {
  const name = [withoutQuery(id), id].find((candidate) => SCRIPT.test(candidate));
  if (name === undefined || /\?vue.*&type=(?!script)/.test(id)) return undefined;
  return name.endsWith('.tsx') ? 'tsx' : /\.[cm]?ts$/.test(name) ? 'ts' : 'js';
}

/** Gives undefined for a module that the pass leaves alone. */
export function languageIn(pass: Pass, id: string, { moduleType = 'js' }: TransformOptions): Language | undefined {
  if (NOT_A_SCRIPT.test(id) || !/^[jt]sx?$/.test(moduleType)) return undefined;
  if (pass === 'first') return sourceLanguage(id);
  if (!sourceLanguage(id) && !COMPONENT.test(withoutQuery(id))) return undefined;
  return moduleType === 'ts' || moduleType === 'tsx' ? moduleType : 'js';
}

/** Which rules each pass applies to a module. */
export class Passes {
  private readonly named: readonly Rule[];
  private readonly catchAll: readonly Rule[];
  private readonly mention: RegExp;
  /** By module, the names that the first pass left on a named library. */
  private readonly leftOver = new Map<string, Set<string>>();

  constructor(private readonly rules: readonly Rule[]) {
    this.named = rules.filter(({ matchedBy }) => matchedBy !== 'catch-all');
    const names = this.named.map(({ libraryName }) => libraryName);
    this.catchAll = rules
      .filter(({ matchedBy }) => matchedBy === 'catch-all')
      .map((rule) => (names.length ? { ...rule, except: [...rule.except, ...names] } : rule));
    this.mention = mentionOf(this.named);
  }

  /** What a module's code must contain, or undefined if the pass has no rule. */
  codeFilter(pass: Pass): RegExp | undefined {
    if (pass === 'last' && this.catchAll.length) return /\b(?:from|import|require)\b/;
    return this.named.length ? this.mention : undefined;
  }

  rulesFor(pass: Pass, key: string, id: string, code: string): readonly Rule[] {
    const leftOver = this.leftOver.get(key);
    this.leftOver.delete(key);
    const isMentioned = this.named.length > 0 && this.mention.test(code);
    if (pass === 'first') return isMentioned ? this.named : [];
    if (!isMentioned) return this.catchAll;
    // A plugin such as unplugin-vue-components may have added imports since the first pass.
    const isNew = !sourceLanguage(id) || this.importedNames(code).some((name) => !leftOver?.has(name));
    return isNew ? this.rules : this.catchAll;
  }

  noteFirstOutput(key: string, code: string): void {
    if (this.mention.test(code)) this.leftOver.set(key, new Set(this.importedNames(code)));
  }

  private importedNames(code: string): string[] {
    return [...code.replace(/\/\*[^]*?\*\/|(?<=[\s,{])\/\/.*/g, '').matchAll(IMPORT)].flatMap(
      ([, clause = '', source = '']) => (this.mention.test(source) ? (clause.match(/[\w$]+/g) ?? []) : []),
    );
  }
}
