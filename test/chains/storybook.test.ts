import { node } from '../support/project';
import { chain, configured, driver } from './support/chain';
import { QUIET } from './support/installs';

const app = chain('storybook', {
  'src/ui/index.ts': "export * from './button'; export * from './chart';",
  'src/ui/button.tsx': 'export const Button = ({ label }: { label: string }) => <button>{label}</button>;',
  'src/ui/chart.tsx': 'export const Chart = () => <svg />;',
  'src/button.stories.tsx': `import { Button } from './ui';
    export default { title: 'Button', component: Button };
    export const Plain = { args: { label: 'go' } };`,
});

function openStory() {
  const input = JSON.stringify({ node: app().node, story: 'button--plain' });
  const output = node([driver('storybook.cjs')], app().directory, { input, env: QUIET });
  return JSON.parse(output);
}

test('with the recipe, a story loads only its own component', () => {
  app().write(configured('Storybook'));
  expect(openStory()).toEqual({ text: 'go', loaded: ['button.tsx'], errors: [] });
});

describe('without viteFinal', () => {
  beforeAll(() => {
    const recipe = configured('Storybook')['.storybook/main.mjs'] as string;
    app().write({ '.storybook/main.mjs': recipe.replace(/viteFinal: [^]*\}\),/, '') });
  });

  test('it loads the whole barrel', () => {
    expect(openStory()).toEqual({ text: 'go', loaded: ['button.tsx', 'chart.tsx', 'index.ts'], errors: [] });
  });

  test('the plugin in vite.config.mjs does as well as the recipe', () => {
    app().write({
      'vite.config.mjs': `import onDemand from 'babel-plugin-on-demand/vite';
        export default { plugins: [onDemand({ auto: true, sideEffects: 'infer' })] };`,
    });
    expect(openStory()).toEqual({ text: 'go', loaded: ['button.tsx'], errors: [] });
  });
});
