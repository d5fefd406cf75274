/** Members that any function or module object has. They are not exports, and have no modules of their own. */
export const OF_THE_OBJECT_ITSELF: ReadonlySet<string> = new Set([
  'default',
  '__esModule',
  '__proto__',
  'call',
  'apply',
  'prototype',
  'hasOwnProperty',
]);
