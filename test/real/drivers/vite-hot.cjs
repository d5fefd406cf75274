// Serves a page, edits files step by step, and notes what the page shows after each step.
const { rmSync, writeFileSync } = require('node:fs');
const { setTimeout: pause } = require('node:timers/promises');
const { withPage } = require('./browser.cjs');
const { dist, requireFrom, serve } = require('./io.cjs');

serve(async ({ tools, options, steps }) => {
  const manifest = requireFrom(tools).resolve('vite/package.json');
  const { createServer } = await import(manifest.replace('package.json', 'dist/node/index.js'));
  const plugins = options ? [dist('vite')(options)] : [];
  const server = await createServer({
    root: 'app',
    configFile: false,
    logLevel: 'silent',
    cacheDir: '../node_modules/.vite',
    plugins,
    server: { host: '127.0.0.1', port: 0, fs: { allow: ['..'] } },
  });
  await server.listen();
  return withPage(async (page) => {
    let loads = 0;
    const requests = [];
    page.on('load', () => loads++);
    page.on('request', (request) => requests.push(new URL(request.url()).pathname));
    await page.goto(server.resolvedUrls.local[0]);
    const results = [];
    for (const { files = {}, shows } of steps) {
      for (const [name, text] of Object.entries(files)) {
        if (text === null) rmSync(name);
        else writeFileSync(name, text);
      }
      await page
        .getByText(shows)
        .first()
        .waitFor({ timeout: 30_000 })
        .catch(() => {
          throw new Error(`Step ${results.length} did not show "${shows}". Requests: ${requests.join(' ')}`);
        });
      // A reload would follow within this time.
      await pause(500);
      results.push({ loads, requests: requests.splice(0) });
    }
    const { metadata } = server.environments?.client.depsOptimizer ?? {
      metadata: require(`${process.cwd()}/node_modules/.vite/deps/_metadata.json`),
    };
    return { results, prebundled: Object.keys({ ...metadata.optimized, ...metadata.discovered }) };
  });
});
