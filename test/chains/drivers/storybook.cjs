// Starts Storybook's dev server in the working folder, opens one story, and lists the files of src/ui that it loads.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { createServer } = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const { withPage } = require('../../real/drivers/browser.cjs');
const { serve } = require('../../real/drivers/io.cjs');

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const answers = (url) =>
  fetch(url).then(
    ({ ok }) => ok,
    () => false,
  );

serve(async ({ node, story }) => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/`;
  const flags = ['--ci', '--exact-port', '--disable-telemetry', '--no-version-updates'];
  const args = ['node_modules/.bin/storybook', 'dev', '--host', '127.0.0.1', '--port', port, ...flags];
  const server = spawn(node, args, { stdio: ['ignore', process.stderr, process.stderr] });
  try {
    while (!(await answers(`${url}iframe.html`))) {
      if (server.exitCode !== null) throw new Error('Storybook did not start.');
      await sleep(500);
    }
    return await withPage(async (page) => {
      const loaded = new Set();
      await page.route(
        ({ href }) => !href.startsWith(url),
        (route) => route.abort(),
      );
      page.on('request', (request) => loaded.add(/\/src\/ui\/([\w.]+)/.exec(request.url())?.[1]));
      await page.goto(`${url}iframe.html?id=${story}`);
      return { text: await page.textContent('#storybook-root button'), loaded: [...loaded].filter(Boolean).sort() };
    });
  } finally {
    if (server.kill()) await once(server, 'exit');
  }
});
