import { inspect } from 'node:util';
import { DiagnosticError, quote, type Diagnostic } from '../diagnostics/diagnostic';

export interface Field {
  takes: string;
  accepts(value: unknown): boolean;
  /** Checks what is inside an accepted value. */
  inspect?(value: unknown, label: string, warnings: Diagnostic[]): void;
}

export type Schema = Readonly<Record<string, Field>>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export const isString = (value: unknown): value is string => typeof value === 'string';
export const isText = (value: unknown): value is string => isString(value) && value !== '';
export const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
export const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

export const BOOLEAN: Field = { takes: 'true or false', accepts: isBoolean };
export const STRING: Field = { takes: 'a string', accepts: isString };
export const TEXT: Field = { takes: 'a string that is not empty', accepts: isText };
// These also take false, which is what `fileName: isNative && "index.native"` can give.
export const OPTIONAL_STRING: Field = { takes: 'a string', accepts: (value) => isString(value) || value === false };

export function describeValue(value: unknown): string {
  if (isString(value)) return quote(value);
  return typeof value === 'function'
    ? 'a function'
    : inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 3 });
}

export function invalidOption(label: string, value: unknown, takes: string): DiagnosticError {
  const message =
    value === undefined
      ? `The option ${quote(label)} is missing.`
      : `The option ${quote(label)} got ${describeValue(value)}.`;
  return new DiagnosticError({ code: 'invalid-option', message, hint: `It takes ${takes}.` });
}

/** The edits that turn one word into the other, by Levenshtein's count. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  [...from].forEach((letter, line) => {
    const next = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = (row[column] ?? 0) + Number(letter !== to[column]);
      next.push(Math.min(replaced, (row[column + 1] ?? 0) + 1, (next[column] ?? 0) + 1));
    }
    row = next;
  });
  return row[to.length] ?? 0;
}

/** Empty unless a valid name is near enough to be what was meant. */
export function didYouMean(given: string, valid: readonly string[]): string {
  const typed = given.toLowerCase();
  const [nearest] = valid
    .map((name) => ({ name, distance: editDistance(typed, name.toLowerCase()) }))
    .filter(
      ({ name, distance }) =>
        distance <= Math.max(1, name.length / 3) || (typed.length > 3 && name.toLowerCase().startsWith(typed)),
    )
    .sort((a, b) => a.distance - b.distance);
  return nearest ? `Did you mean ${quote(nearest.name)}?` : '';
}

/** A near name if there is one, or else all of them. */
export const suggestAmong = (given: string, valid: readonly string[]): string =>
  didYouMean(given, valid) || `The known ones are ${valid.join(', ')}.`;

export function nested(schema: Schema, takes: string): Field {
  return {
    takes,
    accepts: isRecord,
    inspect: (value, label, warnings) => validate(value as Record<string, unknown>, schema, `${label}.`, warnings),
  };
}

/** Throws for a value of the wrong type, and warns of an unknown key. `null` counts as not given. */
export function validate(
  options: Record<string, unknown>,
  schema: Schema,
  prefix: string,
  warnings: Diagnostic[],
): void {
  for (const [key, value] of Object.entries(options)) {
    const field = Object.keys(schema).includes(key) ? schema[key] : undefined;
    if (!field) {
      warnings.push({
        code: 'unknown-option',
        message: `The option ${quote(prefix + key)} is unknown and has no effect.`,
        hint: suggestAmong(key, Object.keys(schema)),
      });
    } else if (value !== undefined && value !== null) {
      if (!field.accepts(value)) throw invalidOption(prefix + key, value, field.takes);
      field.inspect?.(value, prefix + key, warnings);
    }
  }
}
