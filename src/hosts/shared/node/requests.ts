import type * as t from '@babel/types';
import { Decider } from '../../../deciding/decide';
import type { Host } from '../../../deciding/host';
import { decideRequest } from '../../../deciding/require-request';
import type { Request, Split } from '../../../deciding/split';
import { isInstalled } from '../../../files/paths';
import { exportNameOf, hasAttributes, isTypeOnly, type Specifier } from '../../../modules/nodes';
import { maskOf, statementsOf } from '../../../modules/scan';
import type { Rule } from '../../../options/rule';
import type { Project } from '../../../project/project';
import { ifReadable } from '../../../project/records';
import { isScript, isTypeScript } from '../../../resolve/extensions';
import { mergedCall } from '../../../rewriting/commonjs/inner-calls';
import { findRequireCalls } from '../../../rewriting/commonjs/require-calls';
import { nodeHost } from './host';

export type Loader = 'import' | 'require';
export type NodeSplit = Split & { skipsCommonJs: boolean };

/** A resolve hook cannot tell `import(name)` or `import.meta.resolve('kit')` from a declaration. */
const RESOLVES_AS_IT_RUNS = /\bimport\s*(?:\((?!\s*(['"])[^'"]*\1\s*[,)])|\.\s*meta\s*\.\s*resolve\b)/;
/** `module.require('kit')` reaches the loader just as `require('kit')` does. */
const REQUIRES_OTHERWISE = /\.\s*require\b/;

const ALONE = { isMemberOfDefault: false, besideWhole: false };

/** Reads what a module takes from a specifier, and has that decided. */
export class Requests {
  private readonly hosts: Record<Loader, Host>;

  constructor(
    private readonly project: Project,
    private readonly rules: readonly Rule[],
    isSelected: (file: string) => boolean,
  ) {
    const { files } = project;
    const isSurelySplit = (file: string): boolean =>
      isSelected(file) &&
      files.isDeclaredEsm(file) &&
      !/\bimport\s*(?:\(|\.\s*meta\s*\.\s*resolve)/.test(files.readText(file));
    this.hosts = { import: nodeHost('esm', isSurelySplit), require: nodeHost('cjs', () => false) };
  }

  applies(loader: Loader, rule: Rule, importer: string): boolean {
    return this.deciderFor(loader, rule, importer).applies;
  }

  /** Null unless every name that the importer takes can skip the barrel. */
  decide(loader: Loader, rule: Rule, importer: string, text: string): NodeSplit | null {
    const decider = this.deciderFor(loader, rule, importer);
    const request = loader === 'import' ? this.imported(decider, importer, text) : required(rule.libraryName, text);
    if (!request || request.isWhole) return null;
    const { records } = this.project;
    const { split, targets } = decideRequest(records, decider, request);
    if (!isInstalled(importer))
      for (const { warnings } of targets) warnings.forEach((one) => this.project.warnOnce(one));
    if (!split?.barrel || split.keepsBarrel || !split.exports.length) return null;
    // A path that the options spell is meant for the project's own imports. JSON would need its `with { type }`.
    const isLoadable = ({ wasRead, file }: Split['exports'][number]): boolean =>
      wasRead ? loader === 'require' || isScript(file ?? '') : !isInstalled(importer);
    if (!split.exports.every(isLoadable)) return null;
    // `require` of an ES module gives this export instead of the namespace.
    if (loader === 'require' && ifReadable(() => records.exportNamed(split.barrel ?? '', 'module.exports')))
      return null;
    const steps = split.exports.flatMap(({ followed }) => followed);
    const skipsCommonJs = steps.some((step) => records.exportsOf(step.importer).format === 'cjs');
    // Node cannot load a sheet.
    return { ...split, skipsCommonJs, paths: split.paths.filter((path) => !split.styles.includes(path)) };
  }

  private deciderFor(loader: Loader, rule: Rule, filename: string): Decider {
    const { project, rules, hosts } = this;
    return new Decider(
      rule,
      { project, filename, file: { opts: { filename } }, rules, mayRespell: true },
      hosts[loader],
    );
  }

  private imported(decider: Decider, importer: string, text: string): Request | undefined {
    const specifier = decider.rule.libraryName;
    const isLoadedLater = text.split(/\bimport\s*\(\s*/).some((rest, index) => index && rest.startsWith(specifier, 1));
    if (isLoadedLater || RESOLVES_AS_IT_RUNS.test(text) || !isScript(importer)) return undefined;
    const statements = declarationsOf(specifier, text, importer);
    if (statements.some((node) => !('specifiers' in node && node.specifiers?.length) || hasAttributes(node)))
      return undefined;
    // The importer's text stays as it is, so a name that it never uses has to be there too.
    const specifiers = statements.flatMap((node) => (node as t.ImportDeclaration).specifiers as Specifier[]);
    const names = specifiers.filter((node) => !isTypeOnly(node)).map(exportNameOf);
    if (specifiers.some(({ type }) => type === 'ExportNamespaceSpecifier')) return undefined;
    if (names.includes('*')) {
      const members = this.membersOfNamespace(specifier, importer, text);
      if (!members.length) return undefined;
      names.push(...members);
    }
    // tsx drops the import of a type. The barrel has no such export, and the module in its place needs none.
    const isType = (name: string): boolean =>
      isTypeScript(importer) && decider.target(name, ALONE).stayReason === 'not-exported';
    const exportNames = [...new Set(names)].filter((name) => name !== '*' && !isType(name));
    return { specifier, exportNames, membersOfDefault: [], isWhole: !exportNames.length };
  }

  /** For `import * as kit`, only a parse tells whether every use is a member such as `kit.Button`. */
  private membersOfNamespace(specifier: string, filename: string, code: string): string[] {
    const { transformScriptSync } =
      require('../../../rewriting/text/transform') as typeof import('../../../rewriting/text/transform');
    const { languageOf } = require('../../../rewriting/text/parse') as typeof import('../../../rewriting/text/parse');
    const script = { code, filename, language: languageOf(filename) ?? 'js' };
    const { edit, report } = transformScriptSync(this.project, script, this.rules, (one) =>
      one === specifier ? this.hosts.import : undefined,
    );
    const library = report.libraries.find(({ libraryName }) => libraryName === specifier);
    const isSplit = edit && !declarationsOf(specifier, edit.code, filename).length;
    return library && isSplit ? library.exports.map(({ name }) => name) : [];
  }
}

const declarationsOf = (specifier: string, text: string, file: string): t.Statement[] =>
  statementsOf(text, file).filter((node) => 'source' in node && node.source?.value === specifier && !isTypeOnly(node));

/** The loader cannot tell one call of a specifier from another, so they are taken together. */
function required(specifier: string, code: string): Request | undefined {
  const masked = maskOf(code);
  if (masked === undefined || REQUIRES_OTHERWISE.test(masked)) return undefined;
  const calls = findRequireCalls({ code, masked }, (one) => one === specifier);
  return calls.length ? mergedCall(masked, calls, specifier) : undefined;
}
