import type * as t from '@babel/types';
import { isTypeScript } from '../resolve/extensions';
import { condense, isFaithful, type Condensed } from './boilerplate';
import { summariseCommonJs } from './commonjs';
import { summariseEsm } from './esm';
import { parseModule } from './parse';
import type { Summary } from './types';

function parseCondensed(text: string, file: string): [t.Program, Condensed] {
  const condensed = condense(text);
  if (condensed.runs.length) {
    try {
      const program = parseModule(condensed.text, file);
      if (program.sourceType === 'script' && isFaithful(program, condensed)) return [program, condensed];
    } catch {
      // The full parse below reports the error at its true position.
    }
  }
  return [parseModule(text, file), { text, runs: [] }];
}

/** Reads a module without running it. Throws if it does not parse. */
export function summarise(text: string, file: string): Summary {
  const [program, condensed] = parseCondensed(text, file);
  return program.sourceType === 'module'
    ? summariseEsm(program, text, isTypeScript(file))
    : summariseCommonJs(program, condensed);
}
