import { randomBytes } from 'node:crypto';
import { PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { canonicalPathOf } from '../../files/paths';
import type { Project } from '../../project/project';
import { SCRIPT } from '../../resolve/extensions';
import type { Resolution } from '../../resolve/resolver-options';
import { unresolved } from '../shared/driver';
import { isRspack, moduleHooksOf, type Compilation, type Compiler, type LoaderContext, type Module } from './compiler';
import { resolverOptionsOf } from './resolver-options';
import { rspackResolver } from './rspack-resolver';
import { UserRules } from './user-rules';
import {
  serve,
  webpackResolver,
  type Answered,
  type Question,
  type RequestResolver,
  type Services,
} from './webpack-internals';

const TEXT_LOADER = /[\\/](raw|text|string|to-string|file|url|html|binary|arraybuffer|base64[\w-]*)-loader[\\/.]/;
/** The key in a module's `buildInfo`, which webpack's persistent cache stores. */
const ANSWERS = 'onDemandAnswers';

/** Answers the loader's messages during one compilation. */
export function serveLoader(project: Project, compiler: Compiler, compilation: Compilation, factory: object): void {
  const buildId = randomBytes(8).toString('hex');
  const rules = new UserRules(compiler, project.files);
  /** Answers that this compiler gave, so its configuration has not changed since. */
  const current = project.cached(compiler, 'current answers', () => new WeakSet<Answered[]>());
  let resolver: RequestResolver | undefined;

  async function answer(question: Question, module: Module, context?: LoaderContext): Promise<Resolution> {
    const { specifier, importer, kind } = question;
    resolver ??= isRspack(compiler) ? rspackResolver(compilation, factory, rules) : webpackResolver(compiler, factory);
    const { path, fileDependencies = [], missingDependencies = [] } = await resolver(question, module);
    // Once a specifier is rewritten, nothing else watches what it would mean: a new ui.js beside ui/index.js.
    if (context?.resourcePath === importer) {
      for (const file of fileDependencies) context.addDependency(file);
      for (const file of missingDependencies) context.addMissingDependency?.(file);
    }
    if (path === undefined) return unresolved(project, resolverOptionsOf(compiler), specifier, importer);
    if (!path) return false;
    const request = {
      file: path,
      issuer: importer,
      layer: module.layer ?? '',
      dependency: kind === 'require' ? 'commonjs' : 'esm',
    };
    const isChanged =
      SCRIPT.test(path) && (rules.isRedefined(request) || (question.isCatchAll && rules.declaresSideEffects(request)));
    return !isChanged && (canonicalPathOf(path) ?? false);
  }

  function servicesFor(context: LoaderContext, module: Module): Services {
    const isScript = (): boolean =>
      (module.type ?? 'javascript').startsWith('javascript') &&
      !context.loaders.some(({ path }) => TEXT_LOADER.test(path));
    return {
      describe: () => ({ buildId: isScript() ? buildId : undefined, layer: module.layer ?? '' }),
      resolve: async (question) => ({ ...question, answer: await answer(question, module, context) }),
      remember(answers): void {
        if (!hooks.needBuild || !module.buildInfo) return;
        const all = [...((module.buildInfo[ANSWERS] as Answered[] | undefined) ?? []), ...answers];
        current.add((module.buildInfo[ANSWERS] = all));
      },
    };
  }

  const hooks = moduleHooksOf(compiler, compilation);
  hooks.loader.tap(PACKAGE_NAME, (context, module) => serve(context, () => servicesFor(context, module)));

  // webpack applies externals and plugins afresh to a module from its persistent cache, so we ask again too.
  hooks.needBuild?.tapAsync(PACKAGE_NAME, (module, _context, done) => {
    const answers = module.buildInfo?.[ANSWERS] as Answered[] | undefined;
    if (!answers || current.has(answers)) return done();
    const holds = async (old: Answered): Promise<boolean> =>
      (await answer(old, module).catch(() => false)) === old.answer;
    Promise.all(answers.map(holds)).then((results) => {
      if (results.includes(false)) return done(null, true);
      current.add(answers);
      done();
    }, done);
  });
}
