// Starts a bundler's watch mode, changes files, and says whether the output held each of two texts.
const { readFileSync, statSync, writeFileSync } = require('node:fs');
const { setTimeout: pause } = require('node:timers/promises');
const bundlers = require('./bundlers.cjs');
const { serve } = require('./io.cjs');

const OUTPUT = 'out/main.cjs';
const builtAt = () => statSync(OUTPUT, { throwIfNoEntry: false })?.mtimeMs;

async function outputComesToHold(text, changes = {}) {
  let lastBuild;
  for (let attempt = 0; attempt < 600; attempt++) {
    if (builtAt() && readFileSync(OUTPUT, 'utf8').includes(text)) return true;
    // Watchers start after the first output is written, so a save is repeated if no build follows at all.
    if (attempt % 30 === 5 && builtAt() === (lastBuild ??= builtAt()))
      for (const [name, content] of Object.entries(changes)) writeFileSync(name, content);
    await pause(100);
  }
  return false;
}

serve(async ({ host, watch, ...job }) => {
  await (await bundlers[host](job)).watch();
  return { before: await outputComesToHold(watch.before), after: await outputComesToHold(watch.after, watch.changes) };
});
