import { deserialize } from '../../../options/json';
import { currentProject } from '../../shared/current-project';
import { createLoader } from '../../shared/loader';
import { Session, type TurbopackContext } from './session';

export = createLoader<TurbopackContext>(async (context, script) => {
  const project = currentProject();
  const { rootContext } = context;
  const { json } = context.getOptions();
  const session = project.cached(
    Session,
    `${rootContext}\0${json}`,
    () => new Session(project, deserialize(json), rootContext),
  );
  if (!session.transforms(script.filename)) return undefined;
  const { edit, warnings } = await session.split(context, script);
  return { edit, warnings: session.driver.newWarnings(warnings) };
});
