import type * as t from '@babel/types';

/** Tools read these only at the head of a file. */
const PRAGMA =
  /@(jsx|flow\b|noflow\b|ts-(no)?check|(jest|vitest)-environment)|^\/\s*<(reference|amd)|istanbul ignore file/;
const LICENCE = /^\*?!|@(licen[sc]e|preserve|copyright)|\b(copyright|spdx-license|licen[sc]ed)\b|\(c\)/i;

const union = (first: t.Comment[] | null | undefined, second: t.Comment[] | null | undefined): t.Comment[] => [
  ...new Set([...(first ?? []), ...(second ?? [])]),
];

/** Takes the comments that have to stay above any new import off the file's first statement. */
export function takeHeader(first: t.Statement | undefined, isRemoved: boolean): t.Comment[] {
  const comments = first?.leadingComments ?? [];
  const isHeader = comments.map(({ value }) => PRAGMA.test(value) || (isRemoved && LICENCE.test(value)));
  return comments.splice(0, isHeader.lastIndexOf(true) + 1);
}

export function putHeader(program: t.Program, header: t.Comment[]): void {
  if (!header.length) return;
  const [first] = program.body;
  if (first) first.leadingComments = union(header, first.leadingComments);
  else program.innerComments = union(header, program.innerComments);
}

/** Drops statements from a list and hands their comments to the neighbours, as Babel's `remove` does. */
export function withoutStatements(
  statements: readonly t.Statement[],
  removed: ReadonlySet<t.Node>,
  program: t.Program,
): t.Statement[] {
  const kept: t.Statement[] = [];
  let pending: t.Comment[] = [];
  for (const statement of statements) {
    const previous = kept[kept.length - 1];
    if (!removed.has(statement)) {
      if (pending.length) statement.leadingComments = union(pending, statement.leadingComments);
      pending = [];
      kept.push(statement);
    } else if (pending.length || statement.leadingComments || statement.trailingComments) {
      const leading = union(pending, statement.leadingComments);
      if (previous) previous.trailingComments = union(previous.trailingComments, leading);
      pending = union(previous ? [] : leading, statement.trailingComments);
    }
  }
  const last = kept[kept.length - 1];
  if (pending.length && last) last.trailingComments = union(last.trailingComments, pending);
  else if (pending.length) program.innerComments = union(program.innerComments, pending);
  return kept;
}
