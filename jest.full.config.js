// The chains, and the other test files that have more to run than CI has time for.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const config = require('./jest.config');

process.env.FULL_RUN = '1';

const testFilesIn = (folder) =>
  readdirSync(join(__dirname, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return path === 'test/packages' ? [] : testFilesIn(path);
    return path.endsWith('.test.ts') ? [path] : [];
  });
const hasMore = (path) => readFileSync(join(__dirname, path), 'utf8').includes("/support/full-run'");
const more = testFilesIn('test')
  .filter(hasMore)
  .map((path) => `<rootDir>/${path}`);
const chains = config.projects.find(({ displayName }) => displayName === 'chains');

module.exports = { ...config, projects: [{ ...chains, testMatch: [...chains.testMatch, ...more] }] };
