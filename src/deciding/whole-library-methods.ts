// The only knowledge of libraries in the source. Such a method's module loads and runs, but the entry gives it more
// at run time, by assignments that no reading of imports and exports can follow.

/** They extend or wrap the object that holds the library, which only the entry fills: `_.chain(list).map(…)`. */
export const WRAPS_THE_LIBRARY: ReadonlySet<string> = new Set(['chain', 'mixin', 'noConflict', 'runInContext']);

/** They hand the library to code that is compiled at run time: `_.template('<%= _.upperCase(word) %>')`. */
export const EXPOSES_THE_LIBRARY: ReadonlySet<string> = new Set(['template', 'templateSettings']);
