import { DiagnosticError, PACKAGE_NAME } from '../../diagnostics/diagnostic';

export const isOlder = (version: string, than: string): boolean =>
  version.localeCompare(than, 'en', { numeric: true }) < 0;

/** `found` goes on from the sentence: ", and this is 0.7.5". */
export const tooOld = (required: string, found = ''): DiagnosticError =>
  new DiagnosticError({
    code: 'host-too-old',
    message: `This plugin needs ${required} or later${found}.`,
    hint: `Upgrade, or run "${PACKAGE_NAME}" with the same options as a Babel plugin, as in babel-loader.`,
  });
