// Starts Next's server in the working folder, and takes steps: { visit } in Chromium, { write } and { fetch, until }.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdirSync, writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { withPage } = require('./browser.cjs');
const { serve } = require('./io.cjs');

function started(server) {
  let output = '';
  return new Promise((resolve, reject) => {
    server.on('exit', () => reject(new Error(output)));
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (chunk) => {
        output += chunk;
        if (output.includes('Ready in')) resolve(/http:\/\/127\.0\.0\.1:\d+/.exec(output)[0]);
      });
  });
}

const visit = (url, paths) =>
  withPage(async (page) => {
    const pages = {};
    await page.route(
      ({ href }) => !href.startsWith(url),
      (route) => route.abort(),
    );
    for (const path of paths) {
      await page.goto(url + path);
      pages[path] = await page.locator('main:not(:has-text("waiting"))').evaluate((main) => {
        const paragraph = main.querySelector('p');
        const { color, backgroundColor, marginTop, paddingTop } = globalThis.getComputedStyle(paragraph ?? main);
        return {
          text: main.textContent,
          style: paragraph ? [color, backgroundColor, marginTop, paddingTop].join(' ') : undefined,
        };
      });
    }
    return pages;
  });

/** The dev server notices an edit a little later. Gives the status, or the last page if it never had the text. */
async function fetchUntil(url, text) {
  let body;
  for (let tries = 0; tries < 60; tries++) {
    const response = await fetch(url);
    body = await response.text();
    if (body.includes(text)) return response.status;
    await sleep(500);
  }
  return body.slice(0, 3000);
}

serve(async ({ node = process.execPath, args, steps }) => {
  const next = require.resolve('next/dist/bin/next', { paths: [process.cwd()] });
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };
  const server = spawn(node, [next, ...args, '--hostname', '127.0.0.1', '--port', '0'], { env });
  try {
    const url = await started(server);
    const results = [];
    for (const step of steps) {
      for (const [file, text] of Object.entries(step.write ?? {})) {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, text);
      }
      results.push(await (step.visit ? visit(url, step.visit) : fetchUntil(url + step.fetch, step.until)));
    }
    return results;
  } finally {
    if (server.kill()) await once(server, 'exit');
  }
});
