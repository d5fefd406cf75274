import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { environmentFor, ROOT } from './project';

interface Build {
  modules: string[];
  warnings: string[];
  errors: string[];
}

/** Gives a function that builds a project with `host`, in one process for all tests of the `describe` block. */
export function builderFor(host: string) {
  let child: ChildProcess;
  beforeAll(() => {
    const env = environmentFor(process.execPath);
    child = fork(join(ROOT, 'test/real/drivers/builder.cjs'), { env, execArgv: [] });
  });
  afterAll(async () => {
    if (child.kill()) await once(child, 'exit');
  });
  return (directory: string, job: object) =>
    new Promise<Build>((done, fail) => {
      const onExit = (code: number) => fail(new Error(`The process of ${host} ended with ${code}.`));
      child.once('exit', onExit).once('message', ({ result, failure }: { result?: Build; failure?: string }) => {
        child.off('exit', onExit);
        if (failure) fail(new Error(failure));
        else done(result);
      });
      child.send({ host, directory, ...job }, (error) => error && fail(error));
    });
}
