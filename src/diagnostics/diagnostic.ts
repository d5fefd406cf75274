export const PACKAGE_NAME = 'babel-plugin-on-demand';

/** Lines and columns count from 1, as editors show them. */
export interface Position {
  line: number;
  column: number;
}

export interface Diagnostic {
  code: string;
  message: string;
  hint: string;
  position?: Position;
}

export function formatDiagnostic({ message, hint }: Diagnostic): string {
  return `${message} ${hint}`;
}

/** `src/page.js:3:10`, or as much of that as is known. */
export const placeOf = (file: string, { line, column }: Partial<Position> = {}): string =>
  [file, line, column].filter((part) => part !== undefined).join(':');

export class DiagnosticError extends Error {
  readonly cause?: unknown;

  constructor(
    readonly diagnostic: Diagnostic,
    options?: { cause?: unknown },
  ) {
    super(`[${PACKAGE_NAME}] ${formatDiagnostic(diagnostic)}`);
    if (options?.cause !== undefined) this.cause = options.cause;
  }
}

/** Returns a test that passes each distinct diagnostic once. */
export function firstTimeFilter(): (diagnostic: Diagnostic) => boolean {
  const seen = new Set<string>();
  return ({ message }) => seen.size < seen.add(message).size;
}

// `instanceof Error` fails for errors from another realm, such as Jest's sandbox.
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

export function firstLineOf(error: unknown): string {
  return messageOf(error).split('\n', 1).join('').replace(/[.:]$/, '');
}

export function quote(text: string): string {
  return JSON.stringify(text);
}
