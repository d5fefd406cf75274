import { chain, configured, type Setup } from './support/chain';
import * as pages from './support/pages';

describe.each([
  ['next-14', []],
  ['next-16', ['--webpack']],
] as const)('%s', (name, flags) => {
  const app = chain(name, {
    // In the Pages Router, the server build leaves antd to Node, which then renders the page.
    'pages/index.js': pages.COUNTER,
    'next.config.js': `module.exports = {
      output: 'export',
      experimental: { cpus: 1 },
      webpack(config) {
        config.optimization.minimize = false;
        config.plugins.push(${pages.listModules('`${config.name}.json`')});
        return config;
      },
    };`,
  });

  function build(setup: Setup, isWarm = false) {
    if (!isWarm) app().remove('.next');
    app().write(configured('Next with Babel', setup));
    app().exec('next', ['build', ...flags]);
    expect(app().read('out/index.html')).toMatch(/<button[^>]+ant-btn-primary/);
    const ofAntd = (file: string): string[] =>
      app()
        .readJson(file)
        .filter((path: string) => /^antd\b/.test(path));
    return { client: ofAntd('client.json'), server: ofAntd('server.json') };
  }

  test("the old options give babel-plugin-import's build", () => {
    const before = build({ plugin: 'import' });
    expect(build({})).toEqual(before);
    pages.expectOnlyButton(before.client, 'antd');
    expect(pages.visit(app(), 'out')).toEqual(pages.workingPage(pages.ANTD_5_BLUE));
  });

  test.each([{ libraryName: 'antd', auto: true }, { auto: true }])('%j, cold and warm', (options) => {
    const { client, server } = build({ options });
    expect(build({ options }, true)).toEqual({ client, server });
    pages.expectOnlyButton(client, 'antd');
    // Next may bundle es/ for one file and leave lib/ to Node for another, so the server keeps the entry.
    expect(server).toEqual(expect.arrayContaining([expect.stringMatching(/^antd(\/(es|lib)\/index.js)?$/)]));
    expect(pages.visit(app(), 'out')).toEqual(pages.workingPage(pages.ANTD_5_BLUE));
  });
});
