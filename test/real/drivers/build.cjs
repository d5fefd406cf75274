const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { setTimeout: pause } = require('node:timers/promises');
const bundlers = require('./bundlers.cjs');
const { serve } = require('./io.cjs');

async function outputComesToHold(text) {
  for (let attempt = 0; attempt < 300; attempt++) {
    if (existsSync('out/main.cjs') && readFileSync('out/main.cjs', 'utf8').includes(text)) return true;
    await pause(100);
  }
  return false;
}

serve(async ({ host, watch, ...job }) => {
  const bundler = await bundlers[host](job);
  if (!watch) return bundler.build();
  await bundler.watch();
  const before = await outputComesToHold(watch.before);
  // Watchers start after the first output is written.
  await pause(1500);
  for (const [name, content] of Object.entries(watch.changes)) writeFileSync(name, content);
  return { before, after: await outputComesToHold(watch.after) };
});
