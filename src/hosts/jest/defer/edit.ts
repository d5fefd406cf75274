import { firstLineOf } from '../../../diagnostics/diagnostic';
import { unreadable, type Deferrable } from '../../../modules/deferrable/types';
import type { Project } from '../../../project/project';
import { ifReadable } from '../../../project/records';
import { deferImports } from '../../../rewriting/defer';
import { splitInlineMap, type Output } from '../compiled/source-map';

const MARK = '//# onDemandRecord=';

/** For a file that runs as it is on disk. Its record is in the store. */
export function deferPlain(output: Output, filename: string, project: Project): Output {
  project.invalidate([filename]);
  const record = ifReadable(() => project.records.deferrableOf(filename));
  // Jest takes a `#!` line out.
  return record?.length === output.code.length ? { code: deferImports(output.code, record.sites) } : output;
}

/** The record of a compiled file travels in its code, so that Jest's cache never holds one without the other. */
export function deferCompiled(output: Output, filename: string, isSplit: (source: string) => boolean): Output {
  const { readDeferrable } =
    require('../../../modules/deferrable/read') as typeof import('../../../modules/deferrable/read');
  const [code, comment] = splitInlineMap(output.code);
  let record: Deferrable;
  try {
    record = readDeferrable(code, `${filename}.js`, isSplit);
  } catch (error) {
    record = unreadable(`does not parse (${firstLineOf(error)})`);
  }
  const encoded = Buffer.from(JSON.stringify(record)).toString('base64');
  return { ...output, code: `${deferImports(code, record.sites)}\n${MARK}${encoded}\n${comment}` };
}

export function recordIn(code: string): Deferrable | undefined {
  const start = code.lastIndexOf(MARK);
  if (start < 0) return undefined;
  const [encoded = ''] = code.slice(start + MARK.length).split('\n', 1);
  return JSON.parse(Buffer.from(encoded, 'base64').toString()) as Deferrable;
}
