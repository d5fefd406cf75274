import { join } from 'node:path';
import { node } from '../../support/project';
import { driver, type App } from './chain';

/** Each application in the browser is one button that counts its clicks. */
export const COUNTER = `import React, { useState } from 'react';
import { Button } from 'antd';

export default function Counter() {
  const [count, setCount] = useState(0);
  return <Button type="primary" onClick={() => setCount(count + 1)}>clicks: {count}</Button>;
}`;

export const MOUNT = `import React from 'react';
import { createRoot } from 'react-dom/client';
import Counter from './counter';

createRoot(document.getElementById('root')).render(<Counter />);`;

export const html = (script = '') => `<!doctype html><html><body><div id="root"></div>${script}</body></html>`;

export const ANTD_4_BLUE = 'rgb(24, 144, 255)';
export const ANTD_5_BLUE = 'rgb(22, 119, 255)';
export const VANT_GREEN = 'rgb(7, 193, 96)';
/** Chromium's own, for a button without a style sheet. */
export const UNSTYLED = 'rgb(239, 239, 239)';

export const workingPage = (background: string) => ({ background, text: 'clicks: 1', errors: [] });

/** Opens the built application in Chromium and clicks its button. */
export const visit = (app: App, folder: string) =>
  JSON.parse(node([driver('page.cjs')], app.directory, { input: JSON.stringify(join(app.directory, folder)) }));

/** Code for a webpack or Rspack plugin that lists in `file` the modules that a build read. */
export const listModules = (file = "'modules.json'") =>
  `require(${JSON.stringify(driver('list-modules.cjs'))})(${file})`;

/** The button's own module was read, and neither the library's entry nor another component. */
export function expectOnlyButton(modules: string[], library: string) {
  const matching = (pattern: string) => modules.filter((path) => RegExp(`^${library}/(es|lib)/${pattern}`).test(path));
  expect(matching('button/index.js')).toHaveLength(1);
  expect(matching('(index.js|calendar/index.js)')).toEqual([]);
}

/** `auto` for one library and for all, with the colour that the button then has. Only a name can bring styles. */
export const autoSetups = (libraryName: string, background: string): [object, string][] => [
  [{ libraryName, auto: true, style: 'css' }, background],
  [{ auto: true }, UNSTYLED],
];
