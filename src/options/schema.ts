import { inspect } from 'node:util';
import { findSuggestion } from '@babel/helper-validator-option';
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
// Configurations switch these off with `condition && value`.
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

export function didYouMean(given: string, valid: readonly string[]): string {
  return `Did you mean ${quote(findSuggestion(given, valid))}?`;
}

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
    const field = Object.hasOwn(schema, key) ? schema[key] : undefined;
    if (!field) {
      warnings.push({
        code: 'unknown-option',
        message: `The option ${quote(prefix + key)} is unknown and has no effect.`,
        hint: didYouMean(key, Object.keys(schema)),
      });
    } else if (value !== undefined && value !== null) {
      if (!field.accepts(value)) throw invalidOption(prefix + key, value, field.takes);
      field.inspect?.(value, prefix + key, warnings);
    }
  }
}
