const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { withPage } = require('../test/real/drivers/browser.cjs');
const { generatedProject } = require('./generated-project');
const {
  count,
  dist,
  interleaved,
  IS_SMALL,
  median,
  medianOf,
  roundCount,
  sampleOnce,
  scratch,
  table,
  timed,
} = require('./measure');

const ROUNDS = roundCount(3);
const PACKAGES = 'bench/packages/tools';
const LABELS = { none: 'No plugin', ours: 'on-demand', peer: 'vite-plugin-entry-shaking' };
// Through a file in the project, so that Node resolves the name as it would for a Vite configuration.
const importTool = async (name) => (await import(pathToFileURL('load.js').href)).load(name);

const PLUGINS = {
  none: async () => [],
  ours: async () => [require(dist('vite'))({ auto: true })],
  // It follows `export *` only into other targets, so every barrel is listed.
  peer: async (targets) => [(await importTool('vite-plugin-entry-shaking')).default({ targets, diagnostics: false })],
};

exports.sample = async ({ directory, plugin, barrels }) => {
  process.chdir(directory);
  const cacheDir = join(directory, '.vite');
  rmSync(cacheDir, { recursive: true, force: true });
  const { createServer } = await importTool('vite');
  return withPage(async (page) => {
    let server;
    let requests = 0;
    page.on('request', () => requests++);
    const start = await timed(async () => {
      const plugins = await PLUGINS[plugin](barrels.map((path) => join(directory, path)));
      server = await createServer({ configFile: false, logLevel: 'error', cacheDir, plugins, server: { port: 0 } });
      await server.listen();
    });
    try {
      const load = () => timed(() => page.goto(server.resolvedUrls.local[0]));
      const first = await load();
      const outcome = { start, first, requests, result: await page.textContent('body') };
      return { ...outcome, second: await load() };
    } finally {
      await server.close();
    }
  });
};

exports.report = () => {
  const files = generatedProject(IS_SMALL ? 200 : 2000);
  const directory = scratch(
    {
      ...files,
      'package.json': '{ "type": "module", "sideEffects": false }',
      'load.js': 'export const load = (name) => import(name);',
      'index.html': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/src/page.ts"></script>',
      'src/page.ts': "import { result } from './main';\n\ndocument.body.textContent = result;\n",
    },
    PACKAGES,
  );
  const barrels = Object.keys(files).filter((path) => path.endsWith('/index.ts'));
  const plugins = Object.keys(LABELS);
  const results = interleaved(plugins, ROUNDS, (plugin) => sampleOnce(__filename, { directory, plugin, barrels }));

  const expected = results[0][0].result;
  const total = (samples) => median(samples.map(({ start, first }) => start + first));
  const rows = results.map((samples, index) => {
    const label = LABELS[plugins[index]];
    const wrong = samples.find(({ result, errors }) => !result || result !== expected || errors.length);
    if (wrong)
      throw new Error(`${label}: the page shows "${wrong.result}", not "${expected}". ${wrong.errors.join(' ')}`);
    const [requests, start, first, second] = ['requests', 'start', 'first', 'second'].map((key) =>
      median(samples.map((sample) => sample[key])),
    );
    if (index && requests >= results[0][0].requests) throw new Error(`${label} skipped no barrel.`);
    return [label, count(requests), start, first, total(samples), second];
  });
  table(
    "A dev server's first page",
    [['Set-up', 'Requests', 'Server start (ms)', 'First page (ms)', 'Both (ms)', 'Second load (ms)'], ...rows],
    `\`vite-dev\` starts Vite on a generated project of ${count(Object.keys(files).length)} TypeScript files, and opens in Chromium a page that takes ten names from the top barrel; every set-up shows the same result. on-demand has only \`{ auto: true }\`, its store is empty, the peer is given all ${barrels.length} barrels as targets, and each figure is ${medianOf(ROUNDS)}.`,
  );
};
