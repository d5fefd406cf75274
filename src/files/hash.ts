export function hashOf(...texts: string[]): string {
  // Loaded late, since a file with nothing to split needs no hash.
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha1').update(texts.join('\0')).digest('hex').slice(0, 20);
}
