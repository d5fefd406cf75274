/** babel-plugin-import's words: QRCode → qr, code; H5Page → h5, page. */
export function joinWords(name: string, separator: string): string {
  return name
    .split(/(?<=[^A-Z])(?=[A-Z])|(?=[A-Z][^A-Z])/)
    .map((word) => word.toLowerCase())
    .join(separator);
}

/** Every capital starts a word: QRCode → q, r, code. */
export function joinAtCapitals(name: string, separator: string): string {
  return name
    .split(/(?=[A-Z])/)
    .join(separator)
    .replace(/[A-Z]/g, (capital) => capital.toLowerCase());
}

/** Rspack's words: punctuation separates them too, and digits belong to the letters before them. */
function rspackWords(name: string): string[] {
  return name
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll}\p{N}*)(?=\p{Lu})|(?<=\p{Lu}\p{N}*)(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
}

const capitalise = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const TEMPLATE_HELPERS: ReadonlyMap<string, (name: string) => string> = new Map<
  string,
  (name: string) => string
>([
  ['kebabCase', (name) => rspackWords(name).join('-')],
  ['snakeCase', (name) => rspackWords(name).join('_')],
  [
    'camelCase',
    (name) =>
      rspackWords(name)
        .map((word, index) => (index ? capitalise(word) : word))
        .join(''),
  ],
  ['legacyKebabCase', (name) => joinAtCapitals(name, '-')],
  ['legacySnakeCase', (name) => joinAtCapitals(name, '_')],
  ['upperCase', (name) => name.toUpperCase()],
  ['lowerCase', (name) => name.toLowerCase()],
]);
