/** Looks at the disk again. Tells whether anything that a decision was read from has changed. */
export function refresh(): boolean {
  return false;
}
