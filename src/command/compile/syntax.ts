import type { ParserPlugin } from '@babel/parser';

/** The sets of parser plugins to try on a file with this extension, the likeliest first. */
export function syntaxesFor(extension: string): ParserPlugin[][] {
  const languages: ParserPlugin[][] =
    extension === '.tsx'
      ? [['typescript', 'jsx']]
      : /^\.[cm]?ts$/.test(extension)
        ? [['typescript']]
        : [['jsx'], ['jsx', 'flow']];
  return [
    ...languages,
    ...languages.flatMap((language): ParserPlugin[][] => [
      [...language, 'decorators-legacy'],
      [...language, 'decorators'],
    ]),
  ];
}
