import type { LoaderContext } from './compiler';

export interface Question {
  specifier: string;
  importer: string;
  kind: 'import' | 'require';
  isCatchAll: boolean;
  /** The file has this specifier itself. Others are a barrel's, or ours to write. */
  isOriginal: boolean;
}

/** A question with its answer, as `Host.resolve` gives it. JSON has no undefined, so the answer may be missing. */
export type Answered = Question & { answer?: string | false };

export interface ModuleFacts {
  /** False for a file that ends up as text or as an asset. */
  isScript: boolean;
  /** Different for each compilation. */
  buildId: number;
  layer: string;
}

/** What the plugin does for the loader, for one module. */
export interface Services {
  describe(): ModuleFacts;
  resolve(question: Question): Promise<Answered>;
  remember(answers: Answered[]): void;
}

// The loader may run in a worker of thread-loader, far from the compiler. Every version of that passes `resolve` on
// to the main process, so the messages travel as requests to it.
const PREFIX = 'on-demand-message:';

export function serve(context: LoaderContext, services: () => Services): void {
  const { resolve } = context;
  context.resolve = (directory, request, callback) => {
    if (!request.startsWith(PREFIX)) return resolve.call(context, directory, request, callback);
    const [name, argument] = JSON.parse(request.slice(PREFIX.length)) as [keyof Services, never];
    new Promise((done) => done(services()[name](argument))).then((result) => callback(null, result), callback);
  };
}

export function send<Name extends keyof Services>(
  context: LoaderContext,
  name: Name,
  ...args: Parameters<Services[Name]>
): Promise<Awaited<ReturnType<Services[Name]>>> {
  return new Promise((done, fail) =>
    context.resolve('/', PREFIX + JSON.stringify([name, ...args]), (error, result) =>
      error ? fail(error) : done(result as Awaited<ReturnType<Services[Name]>>),
    ),
  );
}
