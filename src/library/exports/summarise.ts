import type { ParserPlugin } from '@babel/parser';
import * as t from '@babel/types';
import { condense, isFaithful, type Condensed } from './boilerplate';
import { summariseCommonJs } from './commonjs';
import { summariseEsm } from './esm';
import type { Summary } from './types';

function parse(text: string, file: string): t.Program {
  const parser = require('@babel/parser') as typeof import('@babel/parser');
  const language: ParserPlugin[] = /\.[cm]?ts$/.test(file)
    ? ['typescript']
    : file.endsWith('.tsx')
      ? ['typescript', 'jsx']
      : ['jsx'];
  const attempt = (plugins: ParserPlugin[]): t.Program =>
    parser.parse(text, {
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      attachComment: false,
      plugins,
    }).program;
  try {
    return attempt(language);
  } catch (error) {
    try {
      // Workspace and React Native libraries ship source that needs more than standard syntax.
      return attempt([
        ...language,
        ...(language.includes('typescript') ? [] : ['flow' as const]),
        'decorators-legacy',
        'exportDefaultFrom',
      ]);
    } catch {
      throw error;
    }
  }
}

function parseCondensed(text: string, file: string): [t.Program, Condensed] {
  const condensed = condense(text);
  if (condensed.runs.length) {
    try {
      const program = parse(condensed.text, file);
      if (program.sourceType === 'script' && isFaithful(program, condensed)) return [program, condensed];
    } catch {
      // The full parse below reports the error at its true position.
    }
  }
  return [parse(text, file), { text, runs: [] }];
}

/** Reads a module without running it. Throws if it does not parse. */
export function summarise(text: string, file: string): Summary {
  const [program, condensed] = parseCondensed(text, file);
  const summary =
    program.sourceType === 'module'
      ? summariseEsm(program, text, /\.[cm]?tsx?$/.test(file))
      : summariseCommonJs(program, condensed);
  summary.boundary = program.directives
    .map(({ value }) => value.value)
    .find((directive) => /^use (client|server)$/.test(directive));
  return summary;
}
