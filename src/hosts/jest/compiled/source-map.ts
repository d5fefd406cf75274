/** What a transformer gives. Jest 27 also takes the code alone. */
export interface Output {
  code: string;
  map?: object | string | null;
}

const INLINE_MAP = '//# sourceMappingURL=data:application/json;';

/** Parts the code from the comment at its end that holds its map, if it has one. */
export function splitInlineMap(code: string): [code: string, comment: string] {
  const start = code.lastIndexOf(INLINE_MAP);
  const end = code.indexOf('\n', start);
  const isLast = start >= 0 && (end < 0 || !code.slice(end).trim()) && /^[\s;]?$/.test(code[start - 1] ?? '');
  return isLast ? [code.slice(0, start), code.slice(start)] : [code, ''];
}

export function sourceMapOf({ code, map }: Output): object | undefined {
  if (map) return typeof map === 'string' ? (JSON.parse(map) as object) : map;
  const [, comment] = splitInlineMap(code);
  if (!comment.includes('base64,')) return undefined;
  return JSON.parse(Buffer.from(comment.slice(comment.indexOf(',') + 1), 'base64').toString()) as object;
}

/** Jest reads `map`, and debuggers read the comment. */
export function withSourceMap(code: string, map: object): Output {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return { code: `${code}\n${INLINE_MAP}charset=utf-8;base64,${encoded}`, map };
}
