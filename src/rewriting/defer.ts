import type { Site, Variable } from '../modules/deferrable/types';

/** The property of the global object through which edited modules reach the run-time code. */
export const DEFER_GLOBAL = '__onDemandDefer__';

const LATIN_1 = 'ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿ';
const LETTERS = 41;
const IGNORED = '/* istanbul ignore next */';

type Edit = [start: number, text: string];

/** Letters that the text does not have. Latin-1 comes first, since V8 stores such text in half the space. */
function freeLetters(text: string): string[] {
  const taken = new Set(text.match(/[^\0-\x7f]/g));
  const letters = [...LATIN_1].filter((letter) => !taken.has(letter));
  for (let code = 0x4e00; letters.length < LETTERS; code++)
    if (!taken.has(String.fromCharCode(code))) letters.push(String.fromCharCode(code));
  return letters;
}

/** `À(0     )`, as long as the text that it replaces, and with its line breaks. */
const padded = (head: string, replaced: string): string =>
  `${head}${replaced.slice(head.length, -1).replace(/[^\r\n\u2028\u2029]/g, ' ')})`;

/** Each edit replaces as many characters as it has. */
function withEdits(text: string, edits: Edit[]): string {
  let edited = '';
  for (const [start, replacement] of edits.sort((a, b) => a[0] - b[0]))
    edited += text.slice(edited.length, start) + replacement;
  return edited + text.slice(edited.length);
}

function patternOf(variables: readonly Variable[]): string {
  const [first] = variables;
  if (first && first.key === undefined) return first.name;
  return `{ ${variables.map(({ name, key }) => `${JSON.stringify(key)}: ${name}`).join(', ')} }`;
}

/** Node and Jest find a CommonJS module's names for `import` by these patterns, which the edit has removed. */
function annotationOf({ target, isStar, source }: Site): string[] {
  if (target) return [`0 && (exports[${JSON.stringify(target[1])}] = 0);`];
  return isStar ? [`0 && __exportStar(require(${JSON.stringify(source)}));`] : [];
}

/**
 * Turns `var a = require('a')` into `var a = À(0        )`, and moves the `require` to a function at the end. Until
 * it has run, `a` is a stand-in that runs it when a property is read. Other uses become a call: `Á()`. No line or
 * column moves, and where the run-time code is absent the module behaves as it was written.
 */
export function deferImports(text: string, sites: readonly Site[]): string {
  if (!sites.length) return text;
  const [hook = '', ...letters] = freeLetters(text).slice(0, LETTERS);
  const [evaluate, pending, object] = [`${hook}$evaluate`, `${hook}$pending`, `${hook}$object`];
  const force = (index: number): string => `${pending} && ${pending}[${index}] && ${pending}[${index}]()`;
  const uses: Edit[] = [];
  const functions: string[] = [];
  // From the last, in the order in which the room for each name was checked.
  for (const [index, { variables }] of [...sites.entries()].reverse()) {
    for (const { name, wholeUses } of variables.filter((one) => one.wholeUses.length)) {
      const number = functions.length;
      const getter = (letters[Math.floor(number / letters.length) - 1] ?? '') + letters[number % letters.length];
      functions.push(`function ${getter}() { return ${force(index)}, ${name}; }`);
      for (const [at, isConstructed] of wholeUses)
        uses.push([at, (isConstructed ? `(${getter}())` : `${getter}()`).padEnd(name.length)]);
    }
  }
  // The uses come first, since one may lie in a site and move with it, as the helper in `var a = helper(require('a'))`.
  const used = withEdits(text, uses);

  const edits = new Map<number, string>();
  const cases = sites.map(({ start, end, value: range, base, variables, keyword, target }, index) => {
    edits.set(start, padded(`${hook}(${index}${target ? `,${target[0]}` : ''}`, text.slice(start, end)));
    if (keyword !== undefined) edits.set(keyword, text.startsWith('const', keyword) ? 'var  ' : 'var');
    let value = used.slice(...range);
    if (variables.length) value = `(${patternOf(variables)} = ${value})`;
    if (target) value = `${object} ? ${object}[${JSON.stringify(target[1])}] = ${value} : ${value}`;
    return `case ${index}: return ${base === undefined || base < 0 ? '' : `${force(base)}, `}${value};`;
  });

  const [index, deferral] = [`${hook}$index`, `globalThis.${DEFER_GLOBAL}`];
  const tail = [
    `var ${pending};`,
    `function ${hook}(index, object) { return ${deferral} ? ${deferral}.site(__filename, ${text.length}, index, ${evaluate}, ${pending} || (${pending} = []), object) : ${evaluate}(index, object); }`,
    `function ${evaluate}(${index}, ${object}) { switch (${index}) { ${cases.join(' ')} } }`,
    ...functions,
    ...sites.flatMap(annotationOf),
  ];
  return `${withEdits(used, [...edits])}\n${tail.map((code) => `${IGNORED} ${code}`).join('\n')}\n`;
}
