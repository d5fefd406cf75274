// A driver runs in a process of its own, since the tools under test do not all load in Jest's sandbox.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');

const ROOT = join(__dirname, '../../..');

exports.dist = (entry) => require(join(ROOT, 'dist', `${entry}.js`));
exports.requireFrom = (directory) => createRequire(join(ROOT, directory, 'index.js'));
exports.importFrom = (directory, name) => import(pathToFileURL(exports.requireFrom(directory).resolve(name)).href);

/** Calls `handle` with the JSON on standard input, and prints its result as the last line. */
exports.serve = async (handle) => {
  try {
    const result = await handle(JSON.parse(readFileSync(0, 'utf8')));
    process.stdout.write(`\n${JSON.stringify(result)}\n`, () => process.exit(0));
  } catch (error) {
    console.error(error);
    process.exit(1);
  }
};
