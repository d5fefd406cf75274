// Takes { packages, steps } and runs Metro in the working directory. A step may `write` files. It then builds for a
// `platform`, or, with `serve`, takes the bundle from a dev server that runs on, and the update that Fast Refresh gets.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { runInNewContext } = require('node:vm');

const { packages, steps } = JSON.parse(fs.readFileSync(0, 'utf8'));
const load = createRequire(join(packages, 'package.json'));
const Metro = load('metro');

function write(files = {}) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(name), { recursive: true });
    fs.writeFileSync(name, typeof text === 'string' ? text : JSON.stringify(text));
  }
}

function configFor(options) {
  globalThis.options = options;
  globalThis.compiled = [];
  return Metro.loadConfig({ cwd: process.cwd() });
}

function resultOf(code) {
  const output = [];
  runInNewContext(code, { log: (...values) => output.push(values.join(' ')) });
  const modules = [...code.matchAll(/^},\d+,.*,"(.*)"\);$/gm)].map(([, name]) => name).sort();
  return { output, modules, compiled: globalThis.compiled.splice(0).sort() };
}

async function build({ options, platform, entry = 'index.js' }) {
  const settings = { entry, platform, dev: true, minify: false, sourceMap: true };
  const { code, map } = await Metro.runBuild(await configFor(options), settings);
  // Newer versions write an index map, with a section for each module.
  const maps = JSON.parse(map).sections?.map((section) => section.map) ?? [JSON.parse(map)];
  const texts = new Map(
    maps.flatMap(({ sources, sourcesContent }) => sources.map((file, i) => [file, sourcesContent[i]])),
  );
  return { ...resultOf(code), source: texts.get(join(process.cwd(), entry)) };
}

async function startServer({ options, platform }) {
  // Under CI=true, Metro watches only if it is told to.
  const settings = { host: '127.0.0.1', waitForBundler: true, watch: true };
  const started = await Metro.runServer(await configFor(options), settings);
  const address = `127.0.0.1:${(started.httpServer ?? started).address().port}`;
  const url = `http://${address}/index.bundle?platform=${platform}&dev=true`;
  const bundle = async () => (await fetch(url)).text();
  await bundle();
  const socket = new (load('ws'))(`ws://${address}/hot`);
  const next = (isWanted) =>
    new Promise((resolve) =>
      socket.on('message', (text) => isWanted(JSON.parse(text)) && resolve(JSON.parse(text).body)),
    );
  socket.on('open', () => socket.send(JSON.stringify({ type: 'register-entrypoints', entryPoints: [url] })));
  await next(({ type }) => type === 'bundle-registered');
  return { bundle, next };
}

let server;
async function serve(step) {
  server ??= await startServer(step);
  const namesOf = (modules = []) => modules.map(({ module: [, code] }) => /,"([^"]*)"(,{.*})?\);$/m.exec(code)[1]);
  const update =
    step.write && server.next(({ type, body }) => type === 'error' || (type === 'update' && body.modified.length > 0));
  write(step.write);
  const { added, modified, message } = (await update) ?? {};
  if (message) return { error: message };
  return { added: namesOf(added), modified: namesOf(modified), ...resultOf(await server.bundle()) };
}

(async () => {
  const results = {};
  for (const [name, step] of Object.entries(steps)) {
    process.env.ON_DEMAND = step.isOff ? 'off' : '';
    if (!step.serve) write(step.write);
    results[name] = await (step.serve ? serve(step) : build(step)).catch(({ message }) => ({ error: message }));
  }
  process.stdout.write(`\n${JSON.stringify(results)}\n`, () => process.exit());
})();
