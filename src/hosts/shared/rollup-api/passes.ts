import { languageOf } from '../../../modules/parse';
import { statementsOf } from '../../../modules/scan';
import { escapeRegExp } from '../../../options/escape-regexp';
import type { Rule } from '../../../options/rule';
import type { FileSelection } from '../../../options/types';
import { SCRIPT } from '../../../resolve/extensions';
import { withoutQuery } from '../../../resolve/specifier-kinds';
import type { Language } from '../../../rewriting/text/parse';
import { excludesAllPackages } from '../../../rewriting/text/selection';
import { isCatchAll, type RuleScope } from '../driver';
import type { TransformOptions } from './context';

/** Ahead of the other plugins, while positions and type imports are still the source's, and after them. */
export type Pass = 'first' | 'last';

const COMPONENT = /\.(?:vue|svelte|astro|mdx)$/;
const SCRIPT_OR_COMPONENT_ID = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx)(?:\?|$)/;
const NOT_A_SCRIPT = /^\0|[?&](?:raw|url|inline|worker|sharedworker|type=(?:style|custom))(?:[&=]|$)/;

/** Finds the strings that the rules may apply to. It is also run by Rolldown, so it uses no look-around. */
function mentionOf(rules: readonly Rule[]): RegExp {
  const names = rules.map(({ matchedBy, libraryName }) =>
    matchedBy === 'name'
      ? `${escapeRegExp(libraryName)}['"\`]`
      : escapeRegExp(libraryName.replace(/[*{?[(!].*|[@+]\(.*/, '')),
  );
  return new RegExp(`['"\`](?:${names.join('|')})`);
}

/** A block of a Vue or HTML file has its extension at the end of the query. */
function sourceLanguage(id: string): Language | undefined {
  const name = [withoutQuery(id), id].find((candidate) => SCRIPT.test(candidate));
  if (name === undefined || /\?vue.*&type=(?!script)/.test(id)) return undefined;
  return languageOf(name);
}

/** Gives undefined for a module that the pass leaves alone. */
export function languageIn(pass: Pass, id: string, { moduleType = 'js' }: TransformOptions): Language | undefined {
  if (NOT_A_SCRIPT.test(id) || !/^[jt]sx?$/.test(moduleType)) return undefined;
  if (pass === 'first') return sourceLanguage(id);
  if (!sourceLanguage(id) && !COMPONENT.test(withoutQuery(id))) return undefined;
  return moduleType === 'ts' || moduleType === 'tsx' ? moduleType : 'js';
}

export const isScriptOrComponent = (file: string): boolean => SCRIPT.test(file) || COMPONENT.test(file);

/** Lets through at least what the options select. The host's globs differ from ours, so those are left out. */
export const idFilter = (selection: FileSelection): object => ({
  include: [SCRIPT_OR_COMPONENT_ID],
  exclude: excludesAllPackages(selection) ? [/[\\/]node_modules[\\/]/] : [],
});

/** Which rules each pass applies to a module. */
export class Passes {
  private readonly hasCatchAll: boolean;
  /** Unset if no library is named. */
  private readonly mention: RegExp | undefined;
  /** By module, the output of the first pass if it still mentions a named library. */
  private readonly firstOutputs = new Map<string, string>();

  constructor(rules: readonly Rule[]) {
    const named = rules.filter((rule) => !isCatchAll(rule));
    this.hasCatchAll = named.length < rules.length;
    this.mention = named.length ? mentionOf(named) : undefined;
  }

  /** What a module's code must contain, or undefined if the pass has no rule. */
  codeFilter(pass: Pass): RegExp | undefined {
    return pass === 'last' && this.hasCatchAll ? /\b(?:from|import|require)\b/ : this.mention;
  }

  scopeOf(pass: Pass, key: string, id: string, code: string): RuleScope | undefined {
    const firstOutput = this.firstOutputs.get(key) ?? '';
    this.firstOutputs.delete(key);
    const isMentioned = this.mention?.test(code);
    if (pass === 'first') return isMentioned ? 'named' : undefined;
    // A plugin such as unplugin-vue-components may have added imports since the first pass.
    if (isMentioned && (!sourceLanguage(id) || this.hasNewImports(id, code, firstOutput))) return 'all';
    return this.hasCatchAll ? 'catch-all' : undefined;
  }

  noteFirstOutput(key: string, code: string): void {
    if (this.mention?.test(code)) this.firstOutputs.set(key, code);
  }

  private hasNewImports(id: string, code: string, firstOutput: string): boolean {
    if (code === firstOutput) return false;
    const localsIn = (text: string): string[] =>
      statementsOf(text, `.${sourceLanguage(id) ?? 'js'}`).flatMap((node) =>
        node.type === 'ImportDeclaration' && this.mention?.test(`'${node.source.value}'`)
          ? node.specifiers.map(({ local }) => local.name)
          : [],
      );
    const before = new Set(localsIn(firstOutput));
    return localsIn(code).some((name) => !before.has(name));
  }
}
