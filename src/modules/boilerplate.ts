import * as t from '@babel/types';

/** One of the statements that Babel writes for every re-export. */
export type Boilerplate =
  | { kind: 'getter'; name: string; object: string; property: string }
  | { kind: 'require'; local: string; helper: string; source: string }
  | { kind: 'star'; object: string };

const GETTER = String.raw`Object\.defineProperty\(exports, "([\w$]+)", \{\s*enumerable: true,\s*get: function (?:get)?\(\) \{\s*return ([\w$]+)\.([\w$]+);\s*\}\s*\}\);`;
const REQUIRE = String.raw`var ([\w$]+) = (_interopRequire(?:Default|Wildcard))\(require\("([^"\\\n]+)"\)\);`;
const STAR = String.raw`Object\.keys\(([\w$]+)\)\.forEach\(function \(key\) \{\s*if \(key === "default" \|\| key === "__esModule"\) return;\s*(?:if \(Object\.prototype\.hasOwnProperty\.call\(_exportNames, key\)\) return;\s*)?if \(key in exports && exports\[key\] === \7\[key\]\) return;\s*Object\.defineProperty\(exports, key, \{\s*enumerable: true,\s*get: function (?:get)?\(\) \{\s*return \7\[key\];\s*\}\s*\}\);\s*\}\);`;
const STATEMENT = new RegExp(String.raw`^(?:${GETTER}|${REQUIRE}|${STAR})\r?\n`, 'gm');
const MARKER = '__onDemandRun';

export interface Condensed {
  text: string;
  runs: Boilerplate[][];
}

/**
 * Replaces each run of boilerplate with one marker statement, which leaves the parser a few lines of a barrel
 * of megabytes. A match may lie in a comment, a string or a block: `isFaithful` tells, once the text is parsed.
 */
export function condense(text: string): Condensed {
  const runs: Boilerplate[][] = [];
  let condensed = '';
  let end = -1;
  for (const match of text.matchAll(STATEMENT)) {
    if (match.index !== end) {
      condensed += `${text.slice(Math.max(end, 0), match.index)}${MARKER}(${runs.length});\n`;
      runs.push([]);
    }
    const [whole, name, object = '', property = '', local = '', helper = '', source = '', star] = match;
    const run = runs[runs.length - 1];
    if (name) run?.push({ kind: 'getter', name, object, property });
    else run?.push(star ? { kind: 'star', object: star } : { kind: 'require', local, helper, source });
    end = match.index + whole.length;
  }
  return { text: condensed + text.slice(Math.max(end, 0)), runs };
}

export function runAt(statement: t.Statement, { runs }: Condensed): Boilerplate[] | undefined {
  const call = t.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!t.isCallExpression(call) || !t.isIdentifier(call.callee, { name: MARKER })) return undefined;
  return t.isNumericLiteral(call.arguments[0]) ? runs[call.arguments[0].value] : undefined;
}

export function isFaithful(program: t.Program, condensed: Condensed): boolean {
  return program.body.filter((statement) => runAt(statement, condensed)).length === condensed.runs.length;
}
