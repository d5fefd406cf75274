import { switchCode } from '../../../src/hosts/vite/vitest/mock-switch';
import { node, project } from '../../support/project';

test("without Vitest's private globals, a switch gives the barrel's exports", () => {
  const switched = { part: 'switch' as const, importer: '', specifier: './ui.mjs', exportNames: ['a', 'default'] };
  const directory = project({
    'switch.mjs': switchCode(switched, [], "export { a, default } from './module.mjs';"),
    'ui.mjs': "export const a = 'barrel'; export default 'its default';",
    'main.mjs': "import main, { a } from './switch.mjs'; console.log(a, main);",
  });
  expect(node(['main.mjs'], directory)).toBe('barrel its default\n');
});
