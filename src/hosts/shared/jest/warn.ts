import { PACKAGE_NAME, type Diagnostic } from '../../../diagnostics/diagnostic';

/** Something keeps imports on their barrels that the user can put right. */
export const notSplit = (message: string, hint: string): Diagnostic => ({ code: 'not-split-in-jest', message, hint });

/** `consequence` continues the sentence. */
export const insidePreset = (consequence: string): Diagnostic =>
  notSplit(
    `The plugin is inside a Babel preset, where it cannot reach Jest's cache key, so ${consequence}.`,
    `Add this line to the preset's module: module.exports.toJSON = require('${PACKAGE_NAME}').toJSON;`,
  );
