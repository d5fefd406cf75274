// Serves an application whose second part is loaded later, and watches the page while that happens.
const { setTimeout: pause } = require('node:timers/promises');
const { styleOf, withPage } = require('./browser.cjs');
const { dist, importFrom, serve } = require('./io.cjs');

const HOSTS = 'test/packages/hosts';

serve(async ({ options, ssr, early, late }) => {
  const { createServer } = await importFrom(HOSTS, 'vite');
  const plugins = [(await importFrom(HOSTS, '@vitejs/plugin-vue')).default(), dist('vite')(options)];
  const server = await createServer({
    configFile: false,
    logLevel: 'error',
    cacheDir: 'node_modules/.vite',
    plugins,
    server: { host: '127.0.0.1', port: 0, middlewareMode: Boolean(ssr), ws: ssr ? false : undefined },
  });
  if (ssr) return (await server.ssrLoadModule(ssr)).default;

  await server.listen();
  return withPage(async (page) => {
    let loads = 0;
    page.on('load', () => loads++);
    await page.goto(server.resolvedUrls.local[0]);
    const styles = [await styleOf(page, ...early)];
    await page.evaluate((path) => globalThis.loadLater(path), late.path);
    styles.push(await styleOf(page, ...late.style));
    // A reload would follow the pre-bundling of anything newly met.
    await pause(3000);
    return {
      styles,
      loads,
      isOneCopy: await page.evaluate(() => globalThis.isOneCopy),
      prebundled: Object.keys(server.environments.client.depsOptimizer.metadata.optimized),
    };
  });
});
