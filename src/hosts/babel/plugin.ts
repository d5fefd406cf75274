import type { NodePath } from '@babel/traverse';
import { DiagnosticError, placeOf, type Diagnostic } from '../../diagnostics/diagnostic';
import type { FileReport } from '../../diagnostics/report';
import { configure, type Dialect } from '../../options/configure';
import type { SharedOptions } from '../../options/types';
import type { Project } from '../../project/project';
import { Reporter } from '../../rewriting/uses/reporter';
import { currentProject } from '../shared/current-project';
import { unlessTurnedOff } from '../shared/measure/own-instance';
import { cacheToken, OptionsToken, withoutSpies } from './caches';
import { readCaller, type CallerApi } from './caller';
import type { BabelFile } from './file';
import { describedHostOf } from './host';
import { ExternalDependencies } from './internals';
import { Invalidator } from './invalidator';
import type { BabelTools } from './jest/run';
import { LoaderDependencies } from './loader-dependencies';
import { Session } from './session';
import { isUnderJest, jestPassOf, prepareJestPass } from './under-jest';

interface Api extends BabelTools, CallerApi {
  /** Since Babel 7.17. */
  addExternalDependency?(paths: string[]): void;
}

interface Pass {
  file: BabelFile;
}

/** All instances of the plugin share a file's session. The key tells this copy of the package from any other. */
const SESSION = `on-demand:session:${__dirname}`;
const sessionOf = (file: BabelFile): Session | undefined => file.get(SESSION) as Session | undefined;

function warnOnce(project: Project, warning: Diagnostic, filename: string | null | undefined): void {
  const { position } = warning;
  project.warnOnce(warning, filename && position ? `${placeOf(filename, position)}: ` : '');
}

function withCodeFrame(file: BabelFile, action: () => void): void {
  try {
    withoutSpies(action);
  } catch (error) {
    if (!(error instanceof DiagnosticError) || !error.diagnostic.position) throw error;
    const { diagnostic, message, cause } = error;
    const { line, column } = error.diagnostic.position;
    const start = { line, column: column - 1 };
    throw Object.assign(
      file.buildCodeFrameError({ loc: { start, end: start } }, `${message} (${line}:${column})`, Error),
      { diagnostic, cause },
    );
  }
}

function pluginWith<Options extends SharedOptions>(
  dialect: Dialect<Options>,
  babel: object,
  options: unknown,
  directory: string,
): object {
  const api = babel as Api;
  const { rules, warnings } = configure(dialect, options, { directory, defaultOrder: 'hoist' });
  const caller = readCaller(api);
  const project = currentProject();
  const token = project.instanceOf(OptionsToken);
  const dependencies = new ExternalDependencies();
  api.addExternalDependency?.(dependencies.list);

  const jestCaller = { ...caller, name: 'babel-jest' };

  const step = (file: BabelFile, action: (session: Session) => void): void => {
    const session = sessionOf(file);
    if (!session) return;
    withCodeFrame(file, () => {
      action(session);
      jestPassOf(file)?.noteImports?.();
    });
  };
  const leaveDeclaration = (path: NodePath, { file }: Pass): void =>
    step(file, (session) => session.leaveDeclaration(path));
  const enterProgram = (_path: NodePath, { file }: Pass): void =>
    withCodeFrame(file, () => sessionOf(file)?.enterProgram());
  // Babel wraps each visitor again for every file, so an instance has only those that it needs.
  const splitsCalls = rules.some(({ auto }) => auto);

  const plugin = {
    name: 'on-demand',
    pre(file: BabelFile): void {
      const report = (file.metadata.onDemand ??= { libraries: [], warnings: [] }) as FileReport;
      if (!sessionOf(file)) project.instanceOf(Invalidator).beforeFile(file.opts.filename);
      caller.ignoresDependencies = dependencies.isIgnored;
      if (!sessionOf(file) && isUnderJest(caller, file, token))
        prepareJestPass(project, file, api, caller, token, () => describedHostOf(project, jestCaller, file));
      const session =
        sessionOf(file) ?? new Session(project, file, api.types, caller, new Reporter(report, !caller.onlyReports));
      file.set(SESSION, session);
      report.warnings.push(...warnings);
      withCodeFrame(file, () => session.addRules(rules));
    },
    visitor: {
      ImportDeclaration: { exit: leaveDeclaration },
      ExportNamedDeclaration: { exit: leaveDeclaration },
      ...(splitsCalls && { EmptyStatement: { exit: leaveDeclaration } }),
      Program: {
        ...(splitsCalls && { enter: enterProgram }),
        exit: (_path: NodePath, { file }: Pass): void => step(file, (session) => session.leaveProgram()),
      },
    },
    post(file: BabelFile): void {
      const session = sessionOf(file);
      // The first instance finishes the file for all of them.
      file.set(SESSION, undefined);
      if (!session) return dependencies.add([]);
      withCodeFrame(file, () => {
        session.finish();
        const read = session.deciders.dependencies();
        jestPassOf(file)?.finish?.(session.reporter.report, read.files);
        token.add(session.deciders.reads);
        dependencies.add(
          caller.name === 'babel-loader' && !caller.onlyReports
            ? project.instanceOf(LoaderDependencies).pathsFor(read, session.rules, token.isInCacheKey)
            : read.files,
        );
      });
      if (!caller.onlyReports)
        for (const warning of session.reporter.report.warnings) warnOnce(project, warning, file.opts.filename);
    },
  };
  // @babel/register hashes the plugins once they are set up, when their own function is no longer among the options.
  Object.assign(plugin.post, { toJSON: cacheToken });
  return plugin;
}

/** The Babel plugin for one dialect of options. */
export function createPlugin<Options extends SharedOptions>(
  dialect: Dialect<Options>,
  babel: object,
  options: unknown,
  directory = process.cwd(),
): object {
  return unlessTurnedOff('babel', options, (inRun) => pluginWith(dialect, babel, inRun, directory)) ?? { visitor: {} };
}
