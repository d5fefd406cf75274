import { PACKAGE_NAME } from '../../diagnostics/diagnostic';
import { canonicalPathOf } from '../../files/paths';
import { SCRIPT } from '../../rewriting/text/parse';
import { isRspack, moduleHooksOf, type Compilation, type Compiler, type LoaderContext, type Module } from './compiler';
import { serve, type Answered, type Question, type Services } from './messages';
import { rspackResolver } from './rspack-resolver';
import { hasSideEffectsByRule, isRedefined } from './user-rules';
import { webpackResolver, type Resolver } from './webpack-resolver';

const TEXT_LOADER = /[\\/](raw|text|string|to-string|file|url|html|binary|arraybuffer|base64[\w-]*)-loader[\\/.]/;
/** The key in a module's `buildInfo`, which webpack's persistent cache stores. */
const ANSWERS = 'onDemandAnswers';

const served = new WeakSet<Compilation>();
/** Answers from this process, in which the configuration has not changed. */
const current = new WeakSet<Answered[]>();
let lastBuildId = 0;

/** Answers the loader's messages during one compilation. */
export function serveLoader(compiler: Compiler, compilation: Compilation, factory: object): void {
  if (served.has(compilation)) return;
  served.add(compilation);
  const buildId = ++lastBuildId;
  const { rules } = compiler.options.module;
  const verdicts = new Map<string, string | false>();
  let resolver: Resolver | undefined;

  function checked(path: string, isCatchAll: boolean): string | false {
    const key = `${isCatchAll}${path}`;
    const verdict =
      verdicts.get(key) ??
      (SCRIPT.test(path) && (isRedefined(rules, path) || (isCatchAll && hasSideEffectsByRule(rules, path)))
        ? false
        : (canonicalPathOf(path) ?? false));
    verdicts.set(key, verdict);
    return verdict;
  }

  async function answer(question: Question, module: Module, context?: LoaderContext): Promise<Answered> {
    resolver ??= isRspack(compiler) ? rspackResolver(compilation, factory) : webpackResolver(compiler, factory);
    const { path, fileDependencies = [], missingDependencies = [] } = await resolver(question, module);
    // Once a specifier is rewritten, nothing else watches what it would mean: a new ui.js beside ui/index.js.
    if (context?.resourcePath === question.importer) {
      for (const file of fileDependencies) context.addDependency(file);
      for (const file of missingDependencies) context.addMissingDependency?.(file);
    }
    // A library may have no entry, but a path that the bundler cannot find must not be written.
    if (path === undefined && !question.isOriginal) return { ...question, answer: false };
    return { ...question, answer: path && checked(path, question.isCatchAll) };
  }

  const servicesFor = (context: LoaderContext, module: Module): Services => ({
    describe: () => ({
      isScript:
        (module.type ?? 'javascript').startsWith('javascript') &&
        !context.loaders.some(({ path }) => TEXT_LOADER.test(path)),
      buildId,
      layer: module.layer ?? '',
    }),
    resolve: (question) => answer(question, module, context),
    remember(answers) {
      if (!hooks.needBuild || !module.buildInfo) return;
      const all = [...((module.buildInfo[ANSWERS] as Answered[] | undefined) ?? []), ...answers];
      current.add((module.buildInfo[ANSWERS] = all));
    },
  });

  const hooks = moduleHooksOf(compiler, compilation);
  hooks.loader.tap(PACKAGE_NAME, (context, module) => serve(context, () => servicesFor(context, module)));

  // webpack applies externals and plugins afresh to a module from its persistent cache, so we ask again too.
  hooks.needBuild?.tapAsync(PACKAGE_NAME, (module, _context, done) => {
    const answers = module.buildInfo?.[ANSWERS] as Answered[] | undefined;
    if (!answers || current.has(answers)) return done();
    Promise.all(answers.map(async (old) => (await answer(old, module)).answer === old.answer)).then((results) => {
      if (results.includes(false)) return done(null, true);
      current.add(answers);
      done();
    }, done);
  });
}
