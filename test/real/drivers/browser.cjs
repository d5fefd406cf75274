const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { requireFrom } = require('./io.cjs');

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const path =
    process.env.CHROMIUM_PATH ??
    process.env.PATH.split(delimiter)
      .flatMap((folder) => names.map((name) => join(folder, name)))
      .find(existsSync);
  if (!path) throw new Error('Chromium was not found. Put it on PATH, or set CHROMIUM_PATH.');
  return path;
}

/** Gives a page to `visit`, and adds the page's errors to its result. */
exports.withPage = async (visit) => {
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--no-first-run',
  ];
  const browser = await requireFrom('test/packages/hosts')('playwright-core').chromium.launch({
    executablePath: findChromium(),
    args,
  });
  try {
    const page = await browser.newPage({ reducedMotion: 'reduce' });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.setDefaultTimeout(90_000);
    return { ...(await visit(page)), errors };
  } finally {
    await browser.close();
  }
};

exports.styleOf = (page, selector, property) =>
  page
    .locator(selector)
    .first()
    .evaluate((element, name) => getComputedStyle(element)[name], property);
