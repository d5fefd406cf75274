import { readFileSync, rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { recipe } from '../../support/docs';
import { project, spawn, write, type Files } from '../../support/project';
import { pack } from '../../support/tarball';
import { clone, nodeBinary, npm, QUIET, stored, versionsIn } from './installs';
import { AGED, VERSIONS, type ChainName } from './versions';

// A whole build takes longer than any other test, and a first install waits for the registry.
jest.setTimeout(1_800_000);

export const driver = (name: string) => join(__dirname, '../drivers', name);

/** What to change in a recipe. */
export interface Setup {
  plugin?: 'import';
  options?: object;
}

/** A recipe's file, with another plugin or other options if the setup has them. */
export function configured(heading: string, { plugin, options }: Setup = {}): Files {
  const { file, text } = recipe(heading);
  const replace = (source: string, pattern: RegExp, replacement: string | undefined) => {
    if (replacement === undefined) return source;
    expect(source).toMatch(pattern);
    return source.replace(pattern, replacement);
  };
  const renamed = replace(text, /(?<=')on-demand(?=')/, plugin);
  return { [file]: replace(renamed, /\{ libraryName: [^}]*\}/, JSON.stringify(options)) };
}

interface Change {
  folder: string;
  before: string;
  after: string | undefined;
}

/** A project of its own in which a tool chain is installed, and is run by the chain's version of Node. */
export class App {
  readonly directory = project();
  readonly node: string;

  constructor(name: ChainName, files: Files = {}) {
    const { node, dependencies, before } = VERSIONS[name];
    this.node = nodeBinary(node);
    clone(stored(dependencies, before), this.directory);
    this.write(files);
  }

  write = (files: Files) => write(this.directory, files);
  read = (name: string) => readFileSync(join(this.directory, name), 'utf8');
  readJson = (name: string) => JSON.parse(this.read(name));
  remove = (name: string) => rmSync(join(this.directory, name), { recursive: true, force: true });

  /** Gives the packages that were installed before, and that npm has now removed or replaced. */
  install(...args: string[]): Change[] {
    const before = versionsIn(this.directory);
    npm(['install', ...args], this.directory);
    const after = versionsIn(this.directory);
    return Object.keys(before)
      .filter((folder) => after[folder] !== before[folder])
      .map((folder) => ({ folder, before: before[folder], after: after[folder] }));
  }

  /** Runs a script that has to succeed without a warning from the plugin, and gives its output. */
  run(args: string[], env = {}) {
    const { status, stdout, stderr } = spawn(this.node, args, this.directory, {
      env: { ...QUIET, PATH: `${dirname(this.node)}${delimiter}${process.env.PATH}`, ...env },
      timeout: 900_000,
    });
    if (status !== 0 || /\[babel-plugin-on-demand\]/.test(stdout + stderr))
      throw new Error(`${args.join(' ')} ended with ${status}:\n${stdout.slice(0, 3000)}\n${stderr.slice(0, 3000)}`);
    return stdout;
  }

  /** Runs a command that a package has installed. */
  exec = (command: string, args: string[], env = {}) => this.run([`node_modules/.bin/${command}`, ...args], env);
}

/** Installs the tarball into a chain before the file's tests, and tests that this changed nothing else. */
export function chain(name: ChainName, files: Files): () => App {
  let app: App;
  let changed: Change[];
  beforeAll(() => {
    app = new App(name, files);
    changed = app.install('--save-dev', pack());
  });
  if (VERSIONS[name].before === AGED) {
    // npm keeps one copy of a package where it can, and magic-string and remapping ask for newer ones of these.
    test('installing changes only the source-map helpers that Babel shares with our dependencies', () =>
      expect(changed.filter(({ folder }) => !folder.startsWith('node_modules/@jridgewell/'))).toEqual([]));
  } else test('installing changes no other package', () => expect(changed).toEqual([]));
  return () => app;
}
