// All that we use of Vitest beyond its documented API, as code for the modules that we generate.
// test/real/vitest.test.ts fails on a version that drops either part.

/**
 * The path of the test file that is running. Undefined if that is not known, or if modules outlast the test file, as
 * with `--no-isolate`. Then the barrel is loaded.
 */
export const RUNNING_TEST = `(({ filepath, config } = {}) =>
  (config?.poolOptions?.[config.pool]?.isolate ?? config?.isolate) ? filepath : undefined)(globalThis.__vitest_worker__)`;

/** Makes an export follow an expression, so that a later spy is seen. Without Vite's exports object, `local` gets a copy. */
export const liveExport = (name: string, local: string, expression: string): string =>
  `if (typeof __vite_ssr_exports__ !== "object") ${local} = ${expression}; ` +
  `else Object.defineProperty(__vite_ssr_exports__, ${JSON.stringify(name)}, { get: () => ${expression} });`;
