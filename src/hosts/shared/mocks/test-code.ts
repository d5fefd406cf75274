const SIGNS_OF_TEST_CODE = [
  /\b(?:jest|vi|vitest|sinon)\s*\./,
  /['"](?:vitest|@jest\/globals|node:test|sinon)['"]/,
  /[mM]ock(?:Module)?\(|\bmock\s*\.\s*(?:method|module|getter|setter|property)\b/,
  /\bspyOn|\b(?:stub|spy)\s*\(/,
  /^\s*(?:await\s+)?(?:test|it|describe|suite|before(?:Each|All)?)[.(]/,
];
const TEST_CODE = new RegExp(SIGNS_OF_TEST_CODE.map(({ source }) => source).join('|'), 'm');

/** Whether the text may be a test, or a helper that mocks or spies, under any runner. */
export const isTestCode = (code: string): boolean => TEST_CODE.test(code);
