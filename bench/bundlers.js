const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { antdDemos } = require('../test/support/antd-demos');
const {
  count,
  dist,
  IS_SMALL,
  median,
  medianOf,
  peakMegabytes,
  requireFrom,
  roundCount,
  sampled,
  scratch,
  table,
  timed,
} = require('./measure');

const ROUNDS = roundCount(3);
const FILES = IS_SMALL ? 30 : 589;
const LINES = IS_SMALL ? 100 : 2000;
const BUILD_COUNT = 5;
const OPTIONS = { libraryName: 'antd', libraryDirectory: 'es', style: true };
const [hosts, peers] = ['test/packages/hosts', 'test/packages/peers'].map(requireFrom);
const factoryOf = (module) => module.default ?? module;

// No package is bundled, so that only the project's own files are timed.
const BUILDS = {
  async esbuild(entries, plugin, isJoined) {
    const plugins = {
      peer: () => [factoryOf(peers('esbuild-dynamic-import-plugin'))({ options: [OPTIONS] })],
      ours: () => [require(dist('esbuild'))({ options: [OPTIONS] })],
    }[plugin]?.();
    const { build } = hosts('esbuild');
    await build({ stdin: { contents: '' }, write: false });
    // esbuild's own time grows faster than the number of entry points, so a larger input comes through one.
    const input = isJoined
      ? {
          stdin: { contents: entries.map((entry) => `import ${JSON.stringify(entry)};`).join(''), resolveDir: '.' },
          bundle: true,
          packages: 'external',
        }
      : { entryPoints: entries };
    const options = { ...input, outdir: 'out', write: false, format: 'esm', logLevel: 'error', plugins };
    return async () => (await build({ ...options })).outputFiles;
  },
  async vite(entries, plugin) {
    const libList = [{ libName: 'antd', libDirectory: 'es', style: (name) => `antd/es/${name}/style` }];
    const plugins = {
      peer: () => [factoryOf(peers('vite-plugin-imp'))({ libList, removeOriginImport: true })],
      ours: () => [require(dist('vite'))(OPTIONS)],
    }[plugin]?.();
    const { build } = await import(pathToFileURL(hosts.resolve('vite')).href);
    const rollupOptions = { input: entries, external: /^[^/]/, preserveEntrySignatures: 'strict' };
    const options = { configFile: false, logLevel: 'error', plugins };
    return async () => (await build({ ...options, build: { write: false, minify: false, rollupOptions } })).output;
  },
};

exports.sample = async ({ host, directory, plugin, builds, isJoined }) => {
  process.chdir(directory);
  const entries = readdirSync(directory)
    .filter((name) => name.endsWith('.tsx'))
    .map((name) => join(directory, name));
  const build = await BUILDS[host](entries, plugin, isJoined);
  const times = [];
  let output;
  for (let run = 0; run < builds; run++) times.push(await timed(async () => (output = await build())));
  const memory = peakMegabytes();
  const isSplit = output.some((file) => (file.text ?? file.code)?.includes('antd/es/button/style'));
  if (isSplit !== (plugin !== 'none')) throw new Error(`With "${plugin}", ${host} did not write the expected imports.`);
  return { first: times[0], later: median(times.slice(-3)), memory };
};

exports.report = () => {
  const demos = antdDemos('6.6.7')
    .filter(({ code }) => !/(from|import) '\./.test(code))
    .slice(0, FILES);
  const copies = (length) =>
    scratch(
      Object.fromEntries(
        Array.from({ length }, (_, copy) => demos.map(({ name, code }) => [`${copy}-${name}`, code])).flat(),
      ),
    );
  const directory = copies(1);
  const rows = [
    ['esbuild', 'esbuild-dynamic-import-plugin'],
    ['vite', 'vite-plugin-imp'],
  ].flatMap(([host, peerName]) => {
    const results = sampled(
      __filename,
      ['none', 'peer', 'ours'].map((plugin) => ({ host, directory, plugin, builds: BUILD_COUNT })),
      ROUNDS,
    );
    return ['first', 'later'].map((build) => {
      const [alone, peer, ours] = results.map((result) => result[build]);
      return [host, build, alone, peerName, peer - alone, ours - alone];
    });
  });
  table(
    'Bundlers',
    [['Host', 'Build', 'Alone (ms)', 'Peer', 'Peer adds (ms)', 'on-demand adds (ms)'], ...rows],
    `\`bundlers\` builds ${FILES} demos of Ant Design with all packages external, ${BUILD_COUNT} times in one process, of which "later" is the median of the last three. Each figure is ${medianOf(ROUNDS)}.`,
  );

  const component = (index) =>
    `export const Part${index} = () => <Card title={antd.theme}><Button onClick={() => message.info(${index})} /></Card>;\n`;
  const longFile = (lines) =>
    scratch({
      'long.tsx': `import { Button, Card, message } from 'antd';\nimport * as antd from 'antd';\n${Array.from({ length: lines }, (_, index) => component(index)).join('')}`,
    });
  const sizes = [
    [`${FILES} files`, directory],
    [`${count(FILES * 10)} files`, copies(10)],
    ...[LINES, LINES * 10].map((lines) => [`One file of ${count(lines)} lines`, longFile(lines)]),
  ];
  const scaled = sizes.map(([label, folder]) => {
    const [alone, ours] = sampled(
      __filename,
      ['none', 'ours'].map((plugin) => ({ host: 'esbuild', directory: folder, plugin, builds: 1, isJoined: true })),
      ROUNDS,
    );
    return [label, alone.first, ours.first - alone.first, ours.memory];
  });
  table(
    'A first build by esbuild, at ten times the input',
    [['Input', 'Alone (ms)', 'on-demand adds (ms)', "Node's peak memory (MB)"], ...scaled],
    `One entry imports all the files, and each figure is ${medianOf(ROUNDS)}.`,
  );
};
