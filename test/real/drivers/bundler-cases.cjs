// Builds many small projects with one bundler in one process, runs each, and gives what they print.
// A project's `config.cjs` exports a function from the bundler's API and our plugin to the bundler's settings.
const { readdirSync, rmSync, writeFileSync, mkdirSync, symlinkSync, utimesSync } = require('node:fs');
const { spawnSync } = require('node:child_process');
const { dirname, join } = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { dist, importFrom, requireFrom, serve } = require('./io.cjs');

const texts = (messages = []) => messages.map((message) => message.text ?? message.message ?? message);

// Tree shaking is off, so that whatever is left out was left out by the plugin.
function esbuild(api, directory, settingsFor) {
  const settings = {
    absWorkingDir: directory,
    entryPoints: ['main.js'],
    bundle: true,
    platform: 'node',
    ignoreAnnotations: true,
    outfile: 'out/main.cjs',
    logLevel: 'silent',
    ...settingsFor(api),
  };
  const summarise = (result) => ({ errors: texts(result.errors ?? [result]), warnings: texts(result.warnings) });
  return {
    build: () => api.build(settings).then(summarise, summarise),
    async watch(onBuild) {
      settings.plugins.push({ name: 'end', setup: (build) => build.onEnd((result) => onBuild(summarise(result))) });
      const context = await api.context(settings);
      await context.watch();
      return () => context.dispose();
    },
  };
}

function webpack(exported, directory, settingsFor) {
  const api = exported.rspack ?? exported;
  const compiler = api({
    context: directory,
    entry: './main.js',
    target: 'node',
    devtool: false,
    output: { path: join(directory, 'out'), filename: 'main.cjs' },
    ...(!/^3\./.test(api.version ?? '3.') && { mode: 'development', optimization: { sideEffects: false } }),
    ...settingsFor(api),
  });
  const summarise = (error, stats) => {
    const { errors, warnings, modules } =
      stats?.toJson({ all: false, errors: true, warnings: true, modules: true }) ?? {};
    const built = modules?.filter((module) => module.built).map(({ name }) => name);
    return { errors: texts(error ? [error] : errors), warnings: texts(warnings), built };
  };
  return {
    build: () =>
      new Promise((done) =>
        compiler.run((...result) => {
          const summary = summarise(...result);
          return compiler.close ? compiler.close(() => done(summary)) : done(summary);
        }),
      ),
    watch(onBuild) {
      const watching = compiler.watch({ aggregateTimeout: 20 }, (...result) => onBuild(summarise(...result)));
      return () => new Promise((done) => watching.close(done));
    },
  };
}

/** `start` builds or watches with the settings that it is given. */
function rollupLike(start) {
  const warnings = [];
  const onwarn = ({ message }) => warnings.push(message);
  const summarise = (error) => ({ errors: texts(error ? [error] : []), warnings: warnings.splice(0) });
  return {
    build: () => start(onwarn, false).then(() => summarise(), summarise),
    async watch(onBuild) {
      const watcher = await start(onwarn, true);
      watcher.on('event', ({ code, error }) => /^(BUNDLE_END|ERROR)$/.test(code) && onBuild(summarise(error)));
      return () => watcher.close();
    },
  };
}

function rollup(api, directory, settingsFor, require) {
  const own = settingsFor(api);
  const resolvers = api.rolldown ? [] : [require('@rollup/plugin-node-resolve').nodeResolve()];
  const settings = { input: 'main.js', treeshake: false, ...own, plugins: [...own.plugins, ...resolvers] };
  const output = { file: join(directory, 'out/main.cjs'), format: 'cjs' };
  return rollupLike(async (onwarn, watches) => {
    if (watches) return api.watch({ ...settings, onwarn, output });
    const bundle = await (api.rolldown ?? api.rollup)({ ...settings, onwarn });
    await bundle.write(output);
    if (bundle.cache) settings.cache = bundle.cache;
  });
}

function vite(api, root, settingsFor) {
  const { build, ...settings } = settingsFor(api);
  const lib = { entry: 'main.js', formats: ['cjs'], fileName: () => 'main.cjs' };
  return rollupLike((onwarn, watches) => {
    const rollupOptions = { treeshake: false, onwarn, ...(build?.ssr && { output: { entryFileNames: 'main.mjs' } }) };
    const usual = { outDir: 'out', minify: false, lib: !build?.ssr && lib, rollupOptions, watch: watches ? {} : null };
    return api.build({ root, configFile: false, logLevel: 'silent', ...settings, build: { ...usual, ...build } });
  });
}

const BUNDLERS = { esbuild, webpack, rspack: webpack, rollup, vite };

function printedBy(directory) {
  const main = readdirSync(join(directory, 'out')).find((name) => /^main\.[cm]?js$/.test(name));
  const { stdout, stderr } = spawnSync(process.execPath, [join('out', main)], { cwd: directory, encoding: 'utf8' });
  return (stdout + (/^\w*Error.*/m.exec(stderr)?.[0] ?? '')).trim().replaceAll('\n', ' | ');
}

function edit(directory, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(directory, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content.linkTo) {
      rmSync(path);
      symlinkSync(join(directory, content.linkTo), path, 'junction');
    } else writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  }
}

/** Caches and watchers distrust a file that is as new as the build. */
function backdate(directory) {
  const past = new Date(Date.now() - 60_000);
  for (const name of ['', ...readdirSync(directory, { recursive: true })])
    utimesSync(join(directory, name), past, past);
}

async function watched(bundler, directory, edits, withOutput) {
  let latest;
  const close = await bundler.watch((result) => void (latest = result));
  const next = async (differsFrom, files = {}) => {
    let result;
    for (let waited = 0; waited < 30_000; waited += 50) {
      // A watcher that is still starting misses a save, which is repeated only if no build follows at all.
      if (!result && waited % 5000 === 0) edit(directory, files);
      if (latest) [result, latest] = [withOutput(latest), undefined];
      if (result && result.printed !== differsFrom?.printed) break;
      await pause(50);
    }
    return result ?? { printed: 'no rebuild' };
  };
  const results = [await next()];
  for (const files of edits) {
    await pause(400);
    results.push(await next(results.at(-1), files));
  }
  await close();
  return results;
}

serve(async ({ host, packages, name = host, cases }) => {
  const api = /rolldown|vite/.test(name) ? await importFrom(packages, name) : requireFrom(packages)(name);
  const results = [];
  for (const { directory, edits = [], watches, rebuilds } of cases) {
    const config = join(directory, 'config.cjs');
    const create = () => {
      delete require.cache[config];
      return BUNDLERS[host](api, directory, (given) => require(config)(given, dist(host)), requireFrom(packages));
    };
    const withOutput = (result) => ({ ...result, printed: result.errors.length ? 'failed' : printedBy(directory) });
    let kept;
    const build = async () => {
      rmSync(join(directory, 'out'), { recursive: true, force: true });
      return withOutput(await (rebuilds ? (kept ??= create()) : create()).build());
    };
    process.chdir(directory);
    backdate(directory);
    try {
      const builds = watches ? await watched(create(), directory, edits, withOutput) : [await build()];
      for (const files of watches ? [] : edits) {
        edit(directory, files);
        builds.push(await build());
      }
      results.push(builds);
    } catch (error) {
      results.push([{ printed: 'failed', errors: [error.message], warnings: [] }]);
    }
  }
  return results;
});
