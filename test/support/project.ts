import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const dist = (entry: string) => join(ROOT, 'dist', `${entry}.js`);

export type Files = Record<string, string | object>;

const created: string[] = [];
afterAll(() => created.splice(0).forEach((directory) => rmSync(directory, { recursive: true, force: true })));

export function write(directory: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return directory;
}

/** A folder that is removed when the test file ends. */
export function project(files: Files = {}, parent = tmpdir()) {
  const directory = realpathSync(mkdtempSync(join(parent, 'tmp-on-demand-')));
  created.push(directory);
  return write(directory, files);
}

export function link(target: string, path: string) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

/** The files of an installed package. */
export function installed(name: string, manifest: object, files: Files, folder = `node_modules/${name}`): Files {
  return Object.fromEntries(
    Object.entries({ 'package.json': { name, version: '1.0.0', ...manifest }, ...files }).map(([path, content]) => [
      `${folder}/${path}`,
      content,
    ]),
  );
}

/** One of the packages that `npm run setup` installs. */
export function prepared(path: string) {
  const directory = join(ROOT, path);
  if (!existsSync(join(directory, 'node_modules')))
    throw new Error(`${path} is not installed. Run: npm run setup -- --full`);
  return directory;
}

export function environmentFor(command: string) {
  // Jest's own settings would change what the tools under test do.
  const inherited = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(NODE_ENV|JEST_WORKER_ID|FORCE_COLOR|npm_package_.*)$/.test(name),
    ),
  );
  // Node parses these at each start, which triples the cost of a short script. Only package managers need them.
  if (basename(command) === 'node') delete inherited.NODE_EXTRA_CA_CERTS;
  return inherited;
}

export function spawn(command: string, args: string[], cwd: string, { input = '', env = {}, timeout = 280_000 } = {}) {
  return spawnSync(command, args, {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
    timeout,
    env: { ...environmentFor(command), ...env },
  });
}

/** Runs a command that has to succeed, and gives its output. */
export function run(command: string, args: string[], cwd: string, options = {}) {
  const { status, stdout, stderr } = spawn(command, args, cwd, options);
  if (status !== 0)
    throw new Error(
      `${command} ${args.join(' ')} ended with ${status}:\n${stdout.slice(-3000)}\n${stderr.slice(-3000)}`,
    );
  return stdout;
}

export const node = (args: string[], cwd: string, options = {}) => run(process.execPath, args, cwd, options);

/** Runs a script of test/real/drivers, which takes JSON and gives JSON on its last line. */
export function drive(driver: string, input: unknown, cwd: string, executable = process.execPath) {
  return JSON.parse(
    run(executable, [join(ROOT, 'test/real/drivers', driver)], cwd, { input: JSON.stringify(input) })
      .trimEnd()
      .split('\n')
      .at(-1),
  );
}
