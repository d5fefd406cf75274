const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { antdDemos } = require('../test/support/antd-demos');
const { dist, peakMegabytes, requireFrom, sampled, scratch, table, timed } = require('./measure');

const FILES = 589;
const OPTIONS = { libraryName: 'antd', libraryDirectory: 'es', style: true };
const [hosts, peers] = ['hosts', 'peers'].map(requireFrom);
const factoryOf = (module) => module.default ?? module;

// Packages stay external, so that only the project's own files are timed.
const BUILDS = {
  async esbuild(entries, plugin) {
    const plugins = { peer: () => [factoryOf(peers('esbuild-dynamic-import-plugin'))({ options: [OPTIONS] })], ours: () => [require(dist('esbuild'))({ options: [OPTIONS] })] }[plugin]?.();
    const { build } = hosts('esbuild');
    await build({ stdin: { contents: '' }, write: false });
    return () => build({ entryPoints: entries, outdir: 'out', write: false, bundle: true, format: 'esm', external: ['*'], logLevel: 'error', plugins });
  },
  async vite(entries, plugin) {
    const libList = [{ libName: 'antd', libDirectory: 'es', style: (name) => `antd/es/${name}/style` }];
    const plugins = { peer: () => [factoryOf(peers('vite-plugin-imp'))({ libList })], ours: () => [require(dist('vite'))(OPTIONS)] }[plugin]?.();
    const { build } = await import(pathToFileURL(hosts.resolve('vite')).href);
    const rollupOptions = { input: entries, external: /^[^/]/, preserveEntrySignatures: 'strict' };
    return () => build({ configFile: false, logLevel: 'error', plugins, build: { write: false, minify: false, rollupOptions } });
  },
};

exports.sample = async ({ host, directory, plugin }) => {
  process.chdir(directory);
  const entries = readdirSync(directory).filter((name) => name.endsWith('.tsx')).map((name) => join(directory, name));
  return { time: await timed(await BUILDS[host](entries, plugin)), memory: peakMegabytes() };
};

exports.report = () => {
  const demos = antdDemos('6.6.7').slice(0, FILES);
  const copies = (count) => scratch(Object.fromEntries(Array.from({ length: count }, (_, copy) => demos.map(({ name, code }) => [`${copy}-${name}`, code])).flat()));
  const directory = copies(1);
  const rows = [['esbuild', 'esbuild-dynamic-import-plugin'], ['vite', 'vite-plugin-imp']].map(([host, peerName]) => {
    const [alone, peer, ours] = sampled(__filename, ['none', 'peer', 'ours'].map((plugin) => ({ host, directory, plugin })), 7).map(({ time }) => time);
    return [host, alone, peerName, peer - alone, ours - alone, (ours - alone) / (peer - alone)];
  });
  table(`Time added to a first build of ${FILES} files`, [['Host', 'Alone (ms)', 'Peer', 'Peer adds (ms)', 'on-demand adds (ms)', 'Ratio'], ...rows]);

  const component = (index) => `export const Part${index} = () => <Card title={antd.theme}><Button onClick={() => message.info(${index})} /></Card>;\n`;
  const longFile = (lines) => scratch({ 'long.tsx': `import { Button, Card, message } from 'antd';\nimport * as antd from 'antd';\n${Array.from({ length: lines }, (_, index) => component(index)).join('')}` });
  const sizes = [[`${FILES} files`, directory], [`${FILES * 10} files`, copies(10)], ['One file of 2,000 lines', longFile(2000)], ['One file of 20,000 lines', longFile(20_000)]];
  const results = sampled(__filename, sizes.map(([, folder]) => ({ host: 'esbuild', directory: folder, plugin: 'ours' })), 3);
  table('esbuild with on-demand, at ten times the input', [['Input', 'Build (ms)', "Node's peak memory (MB)"], ...results.map(({ time, memory }, index) => [sizes[index][0], time, memory])]);
};
