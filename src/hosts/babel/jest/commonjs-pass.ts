import { basename, dirname } from 'node:path';
import type * as t from '@babel/types';
import type { Respell } from '../../../deciding/decide';
import type { Host } from '../../../deciding/host';
import type { FileReport } from '../../../diagnostics/report';
import type { Project } from '../../../project/project';
import { importerFunction, mayMock, watchStatement } from '../../shared/jest/runtime-calls';
import { isJestGetter } from '../../shared/jest/internals';
import { CONTENT_HASH } from '../../shared/jest/staleness';

import type { CachedSplit, SplitCalls } from '../../shared/jest/split';
import { splitOf } from '../../../deciding/require-request';
import { insidePreset } from '../../shared/jest/warn';
import type { BabelTools, JestFile, JestPass, JestRun } from './run';
import { WrittenPaths, type WrittenPath } from './written-paths';

export const isModuleSyntax = ({ type }: t.Node): boolean => /^(?:Import|Export)\w*Declaration$/.test(type);

function requiredText(node: t.Node | undefined): string | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require') return;
  const [argument] = node.arguments;
  return argument?.type === 'StringLiteral' ? argument.value : undefined;
}

const bodyOfJestGetter = (node: t.Statement): t.Statement[][] =>
  node.type === 'FunctionDeclaration' && isJestGetter(node.id?.name ?? '') ? [node.body.body] : [];

const warningInsidePreset = (project: Project) => (): false => {
  project.warnOnce(insidePreset('barrels that are part of an import cycle are not skipped'));
  return false;
};

/** The plugin's own `require` calls ask the run-time code first, which gives the barrel's mock if a test has set one. */
export class CommonJsPass implements JestPass {
  readonly host: Host;

  private readonly importLocations = new Map<string, t.Node['loc']>();
  private notedPaths = 0;
  private readonly written: WrittenPaths;
  private readonly declarations = new Map<t.ImportDeclaration, WrittenPath>();

  constructor(
    private readonly file: JestFile,
    private readonly babel: BabelTools,
    private readonly run: JestRun,
    host: Host,
  ) {
    this.written = new WrittenPaths(file.code);
    for (const node of file.path.node.body)
      if ('source' in node && node.source) this.importLocations.set(node.source.value, node.loc);
    // Inside a preset, old and new output meet in one run, so no file may count on another being split.
    const transforms = run.project.cached(CommonJsPass, 'inside a preset', () => warningInsidePreset(run.project));
    this.host = run.isOutsideCacheKey ? { ...host, transforms } : host;
  }

  readonly respell: Respell = (decider, decided) => this.written.adapt(decider, decided);

  /** Another plugin may go on to change a path, as babel-plugin-module-resolver does, so the nodes are kept too. */
  noteImports(): void {
    if (this.notedPaths === this.written.byText.size) return;
    this.notedPaths = this.written.byText.size;
    for (const node of this.file.path.node.body) {
      const written = node.type === 'ImportDeclaration' && this.written.byText.get(node.source.value);
      if (written) this.declarations.set(node, written);
    }
  }

  finish(report: FileReport, dependencies: ReadonlySet<string>): void {
    const { file, babel } = this;
    const calls = this.restorePaths(report);
    const { node: program, scope } = file.path;
    // Without a module transform, there are no calls to replace and no `require` to watch.
    if (program.body.some(isModuleSyntax)) return;
    const changesBarrel = report.libraries.some(({ entryUses }) =>
      entryUses.some(({ code }) => code === 'member-assigned'),
    );
    const watches = changesBarrel || mayMock(file.code, file.opts.filename ?? '', this.run.rootDir);
    if (!watches && !calls.length) return;

    const parse = (code: string): t.Statement[] => babel.template.statements.ast(code);
    const importerName = scope.generateUid('onDemandImporter');
    // babel-jest goes on to hoist `_getJestObj().mock(…)` above the first statement, so that function watches too.
    for (const body of watches ? [program.body, ...program.body.flatMap(bodyOfJestGetter)] : [])
      body.unshift(...parse(watchStatement(importerName)));
    program.body.push(...parse(importerFunction(importerName)));
    if (!calls.length) return;

    const loaderName = scope.generateUid('onDemand');
    const data = JSON.stringify(JSON.stringify(this.describe(calls, dependencies)));
    program.body.push(
      ...parse(
        `function ${loaderName}(index) { return ${importerName}()?.requireWritten(${data}, index) ?? require; }`,
      ),
    );
    const {
      binaryExpression,
      callExpression,
      conditionalExpression,
      identifier,
      numericLiteral,
      stringLiteral,
      unaryExpression,
    } = babel.types;
    calls.forEach(({ node, written }, index) => {
      // An error in the module is then shown at the import that the user wrote.
      node.loc ??= this.importLocations.get(written.decider.rule.libraryName);
      // A function that is turned into a string and run in a worker has only `require`.
      node.callee = conditionalExpression(
        binaryExpression('===', unaryExpression('typeof', identifier(loaderName)), stringLiteral('function')),
        callExpression(identifier(loaderName), [numericLiteral(index)]),
        identifier('require'),
      );
    });
  }

  /** Takes the placeholders out of the tree and the report, and gives the plugin's `require` calls. */
  private restorePaths(report: FileReport): Call[] {
    const { byText } = this.written;
    if (!byText.size) return [];
    const pathOf = (text: string): string => byText.get(text)?.path ?? text;
    for (const { exports } of report.libraries) {
      for (const one of exports) {
        if (one.module) one.module.path = pathOf(one.module.path);
        one.carried = one.carried.map(pathOf);
      }
    }
    const renamed = new Map([...this.declarations].map(([{ source }, written]) => [source.value, written]));
    const withoutPlaceholder = (text: string): string =>
      byText.has(text) || renamed.has(text) ? text.replace(/\.on-demand-\d+$/, '') : text;

    const calls: Call[] = [];
    const wrapped = new Set<t.Node | undefined>();
    this.babel.types.traverseFast(this.file.path.node, (node) => {
      if (node.type === 'StringLiteral' && withoutPlaceholder(node.value) !== node.value)
        Object.assign(node, { value: withoutPlaceholder(node.value), extra: undefined });
      if (node.type !== 'CallExpression') return;
      wrapped.add(node.arguments[0]);
      const text = requiredText(node);
      const written = text === undefined ? undefined : (byText.get(text) ?? renamed.get(text));
      if (written) calls.push({ node, written, hasInterop: wrapped.has(node) });
    });
    return calls;
  }

  private describe(calls: readonly Call[], dependencies: ReadonlySet<string>): SplitCalls {
    const deciders = [...new Set(calls.map(({ written }) => written.decider))];
    const { project, rootDir, cacheDirectory, isOutsideCacheKey } = this.run;
    const manifests = [...dependencies].filter((path) => basename(path) === 'package.json');
    const splits = deciders.map((decider): CachedSplit => {
      const split = splitOf(project.records, decider, this.written.decided.get(decider) ?? [], false);
      const barrels = [...new Set(split.exports.flatMap(({ followed }) => followed.map(({ importer }) => importer)))];
      const isAbove = (manifest: string): boolean => barrels.some((file) => file.startsWith(dirname(manifest)));
      const files = [...barrels, ...manifests.filter(isAbove)];
      const hashes = Object.fromEntries(files.map((path) => [path, project.files.tracker.read(CONTENT_HASH, path)]));
      return { ...split, paths: [], basis: { cacheDirectory, token: this.run.token, isOutsideCacheKey, hashes } };
    });
    return {
      rootDir,
      splits,
      calls: calls.map(({ written, hasInterop }) => {
        const split = deciders.indexOf(written.decider);
        const exports = (splits[split]?.exports ?? []).flatMap(
          ({ path, imported, exportName, isMemberOfDefault }, index) => {
            const meaning = `${isMemberOfDefault ? 'default.' : ''}${exportName}`;
            return path === written.path && written.exportsByImported.get(imported) === meaning ? [index] : [];
          },
        );
        return { split, path: written.path, exports, hasInterop };
      }),
    };
  }
}

interface Call {
  node: t.CallExpression;
  written: WrittenPath;
  /** It is the argument of a helper such as `_interopRequireDefault`. */
  hasInterop: boolean;
}
