import type { Request } from '../../../deciding/split';
import { isInstalled } from '../../../files/paths';
import { readImports } from '../../../modules/read-imports';
import { maskOf } from '../../../modules/scan';
import { escapeRegExp } from '../../../options/escape-regexp';
import type { Rule } from '../../../options/rule';
import type { Project } from '../../../project/project';
import { mergedCall, specifiersInFunctions } from '../../../rewriting/commonjs/inner-calls';
import { findRequireCalls, type RequireCall } from '../../../rewriting/commonjs/require-calls';
import { importerFunction, watchStatement } from '../../shared/jest/runtime-calls';
import { sourceMapOf, splitInlineMap, withSourceMap, type Output } from './source-map';

export interface CommonJsFile {
  filename: string;
  source: string;
  output: Output;
  /** Names the options and the configuration, which the run-time code looks up. */
  project: Project;
  projectId: string;
  mayMock: boolean;
  ruleFor(specifier: string): Rule | undefined;
}

/** `$a(999)` is as long as `require`, and no call may be longer, or the columns after it would move. */
const MOST_CALLS = 1000;
const SHADOWS_GLOBAL_THIS = /\b(?:var|let|const|function|class)\s+globalThis\b/;
/** The string in `"production" !== mode && …` is none. */
const DIRECTIVES = /^(?:\s*(["']) *\1(?:\s*;|(?=\s*$|\s+(?!in\b|instanceof\b)[\w$"'{])))*/;

function unusedNames(masked: string): string[] {
  const taken = new Set(masked.match(/\$\w(?![\w$])/g));
  return [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ']
    .map((letter) => `$${letter}`)
    .filter((name) => !taken.has(name));
}

/**
 * Where the compiled code does not show which names a call takes, the source may. Other files count on this import being
 * split whenever the source says so, since that may be what removes a cycle.
 */
function withNamesFromSource(call: RequireCall, { project, source, filename }: CommonJsFile): RequireCall {
  if (!call.isWhole || call.isChanged || !source.includes('{')) return call;
  try {
    const written = readImports(source, filename).filter((one) => one.source === call.specifier);
    if (!written.length || !written.every(({ exportNames }) => exportNames)) return call;
    const { splitNamesIn } =
      require('../../../rewriting/text/split-names') as typeof import('../../../rewriting/text/split-names');
    const [, exportNames] =
      splitNamesIn(project, source, filename).find(([specifier]) => specifier === call.specifier) ?? [];
    return exportNames ? { ...call, exportNames, membersOfDefault: [], isWhole: false } : call;
  } catch {
    // The transformer takes syntax that our parser does not.
    return call;
  }
}

/** The compiled code no longer tells an import from a `require` call, nor shows a bare import beside a named one. */
function requestOf(call: Request, rule: Rule, source: string): Request | undefined {
  const { specifier, exportNames, membersOfDefault } = call;
  const quoted = `\\s*["']${escapeRegExp(specifier)}["']`;
  if (!rule.auto && !new RegExp(`\\bfrom${quoted}`).test(source)) return undefined;
  const isWhole = call.isWhole || (/\bimport\s*["']/.test(source) && new RegExp(`\\bimport${quoted}`).test(source));
  // With the whole barrel loaded, only a named library has anything to add: its styles.
  if (isWhole && (rule.matchedBy === 'catch-all' || !(exportNames.length + membersOfDefault.length))) return undefined;
  return { specifier, exportNames, membersOfDefault, isWhole };
}

/** Puts a statement ahead of all code, hoisted mocks included, with every position still mapped as it was. */
function withFirstStatement(statement: string, code: string, masked: string, output: Output, comment: string): Output {
  const end = DIRECTIVES.exec(masked)?.[0].length ?? 0;
  const restOfLine = code.slice(end, (code + '\n').indexOf('\n', end));
  const isLineFree = !masked.slice(end, end + restOfLine.length).trim();
  const map = isLineFree ? undefined : (sourceMapOf(output) as { mappings?: string } | undefined);
  if (map?.mappings === undefined)
    return { ...output, code: `${code.slice(0, end)};${statement}${code.slice(end)}\n${comment}` };
  const strict = /["']use strict["']/.test(code.slice(0, end)) && end ? '"use strict";' : '';
  return withSourceMap(`${strict}${statement}\n${code}`, { ...map, mappings: `;${map.mappings}` });
}

/**
 * Turns `require("antd")` into `$a(0  )("antd")`, which asks the run-time code what to load. No decision is written
 * into the file, so Jest's caches cannot hold a stale one, and every line and column stays where it was.
 */
export function editCommonJs(file: CommonJsFile): Output {
  const { filename, source, output, projectId, mayMock, ruleFor } = file;
  if (!mayMock && !output.code.includes('require(')) return output;
  const [code, comment] = splitInlineMap(output.code);
  const masked = maskOf(code);
  const [loaderName, importerName] = unusedNames(masked ?? code);
  if (!loaderName || !importerName || SHADOWS_GLOBAL_THIS.test(masked ?? code)) return output;

  const calls = masked ? findRequireCalls({ code, masked }, (specifier) => Boolean(ruleFor(specifier))) : [];
  const inFunctions = specifiersInFunctions(masked ?? '', calls);
  const innerRequests = [...inFunctions].flatMap((specifier) => {
    const call = mergedCall(masked ?? '', calls, specifier);
    return (call && requestOf(call, ruleFor(specifier) as Rule, source)) ?? [];
  });
  const requests: Request[] = [];
  let edited = '';
  for (const call of calls) {
    const isOnlyCall = !calls.some((other) => other !== call && other.specifier === call.specifier);
    const named = isOnlyCall && !isInstalled(filename) ? withNamesFromSource(call, file) : call;
    const request = requestOf(named, ruleFor(call.specifier) as Rule, source);
    if (!request || inFunctions.has(call.specifier) || requests.length === MOST_CALLS) continue;
    edited += `${code.slice(edited.length, call.start)}${loaderName}(${String(requests.length).padEnd(3)})`;
    requests.push(request);
  }
  const watches = mayMock || calls.some(({ isChanged }) => isChanged);
  const statements = watches ? [watchStatement(importerName)] : [];
  if (innerRequests.length)
    statements.push(
      `require = ${importerName}()?.splitting(${JSON.stringify(projectId)}, ${JSON.stringify(innerRequests)}) ?? require;`,
    );
  if (!statements.length && !requests.length) return output;

  const cases = requests.map((request, index) => `case ${index}: request = ${JSON.stringify(request)}; break;`);
  const loader = `function ${loaderName}(index) { var request; switch (index) { ${cases.join(' ')} } return ${importerName}()?.requireFor(${JSON.stringify(projectId)}, request) ?? require; }`;
  const functions = [importerFunction(importerName), ...(requests.length ? [loader] : [])];
  edited += `${code.slice(edited.length)}\n${functions.map((text) => `/* istanbul ignore next */ ${text}`).join('\n')}`;
  if (!statements.length) return { ...output, code: `${edited}\n${comment}` };
  const statement = statements.map((text) => `/* istanbul ignore next */ ${text}`).join(' ');
  return withFirstStatement(statement, edited, masked ?? code, output, comment);
}
