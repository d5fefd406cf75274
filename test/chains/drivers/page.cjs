const { readFile } = require('node:fs/promises');
const { createServer } = require('node:http');
const { extname, join } = require('node:path');
const { styleOf, withPage } = require('../../real/drivers/browser.cjs');
const { serve } = require('../../real/drivers/io.cjs');

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

function listen(directory) {
  const server = createServer((request, response) => {
    const file = join(directory, new URL(request.url, 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html'));
    readFile(file).then(
      (content) => response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'text/plain' }).end(content),
      () => response.writeHead(404).end(),
    );
  });
  return new Promise((resolve) =>
    server.listen(0, '127.0.0.1', () => resolve(`http://127.0.0.1:${server.address().port}/`)),
  );
}

serve(async (directory) => {
  const url = await listen(directory);
  return withPage(async (page) => {
    // A library's style sheet may name a font on its own server.
    await page.route(
      ({ href }) => !href.startsWith(url),
      (route) => route.abort(),
    );
    await page.goto(url, { waitUntil: 'networkidle' });
    const background = await styleOf(page, 'button', 'backgroundColor');
    await page.click('button');
    return { background, text: await page.textContent('button:not(:has-text("clicks: 0"))') };
  });
});
