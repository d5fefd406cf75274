import { dirname, extname, join } from 'node:path';

/**
 * A made-up script beside this one, of the same kind: `src/_.js` for `src/sum.worker.js`. A loader that takes both is a
 * compiler. One that takes only the script is there to make something else of it.
 */
export const neighbourOf = (file: string): string => join(dirname(file), `_${extname(file)}`);
