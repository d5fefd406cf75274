// Builds one project for each message, since loading a bundler costs more than most builds.
const { join, sep } = require('node:path');
const bundlers = require('./bundlers.cjs');

const DIST = join(__dirname, '../../../dist') + sep;

process.on('message', async ({ host, directory, ...job }) => {
  // The plugin starts afresh, as in a process of its own.
  for (const file of Object.keys(require.cache)) if (file.startsWith(DIST)) delete require.cache[file];
  process.chdir(directory);
  try {
    process.send({ result: await (await bundlers[host](job)).build() });
  } catch (error) {
    process.send({ failure: error.stack });
  }
});
process.on('disconnect', () => process.exit());
