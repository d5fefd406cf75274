import { Linter } from 'eslint';

export const problemsIn = (code) => new Linter().verify(code, { rules: { 'no-var': 'error' } }).length;
