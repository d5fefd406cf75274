declare module '@babel/helper-validator-option' {
  export function findSuggestion(given: string, valid: readonly string[]): string;
}
