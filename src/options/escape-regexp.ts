/** A pattern that matches this very text, in JavaScript and in the bundlers' native engines alike. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
