import { dirname } from 'node:path';
import type { Deferrable } from '../../modules/deferrable/types';
import type { Project } from '../../project/project';

/** The record of a file that runs as it is on disk. A package's word counts only for what could not be looked into. */
export function recordOnDisk({ records, files }: Project, file: string): Deferrable {
  const record = records.deferrableOf(file);
  const isDeclaredFree = record.isUnread && files.packageScopeOf(dirname(file))?.manifest.sideEffects === false;
  return isDeclaredFree ? { ...record, onTime: undefined } : record;
}
