import type { App } from './chain';

/** The catch-all, told that it may skip the project's own barrels. */
export const WITH_OWN_BARRELS = { auto: true, sideEffects: false };

/** Builds, edits only a barrel beside `entry`, and builds again with the caches that the first build left. */
export function expectBarrelEditSeen(app: App, entry: string, build: () => string[]) {
  const folder = entry.replace(/[^/]+$/, 'parts');
  const partsOf = (modules: string[]) => modules.flatMap((path) => /\/parts\/(\w+\.js)$/.exec(path)?.[1] ?? []);
  const original = app.read(entry);
  app.write({
    [entry]: "import { Part } from './parts'; console.log(Part); export default () => Part;",
    [`${folder}/index.js`]: "export { Part } from './old';",
    [`${folder}/old.js`]: "export const Part = 'old';",
    [`${folder}/replacement.js`]: "export const Part = 'replacement';",
  });
  try {
    expect(partsOf(build())).toEqual(['old.js']);
    app.write({ [`${folder}/index.js`]: "export { Part } from './replacement';" });
    expect(partsOf(build())).toEqual(['replacement.js']);
  } finally {
    app.write({ [entry]: original });
    app.remove(folder);
  }
}
