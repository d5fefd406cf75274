import { chain, configured } from './support/chain';

const app = chain('next-jest', {
  ...configured('next/jest'),
  'jsconfig.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['./*'] } } },
  'ui/index.js': "export * from './button'; export * from './chart';",
  'ui/button.js': `import Link from 'next/link'; import styles from './button.module.css';
    export const Button = () => <Link className={styles.big} href="/next">go</Link>;`,
  'ui/button.module.css': '.big {}',
  'ui/chart.js': 'export const Chart = () => <svg />;',
  'app/page.js': "import { Button } from '@/ui'; export default function Page() { return <Button />; }",
  'page.test.js': `import { act } from 'react'; import { createRoot } from 'react-dom/client'; import Page from './app/page';
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    test('renders', async () => {
      const main = document.createElement('main');
      await act(async () => createRoot(main).render(<Page />));
      expect(main.innerHTML).toBe('<a class="big" href="/next">go</a>');
      expect(Object.keys(require.cache).some((file) => /ui.chart/.test(file))).toBe(process.env.ON_DEMAND === 'off');
    });`,
});

test.each([{}, { ON_DEMAND: 'off' }])('the recipe renders a page, and loads the chart only when off: %j', (env) => {
  const { numPassedTests } = JSON.parse(app().exec('jest', ['--cacheDirectory=.cache', '--json'], env));
  expect(numPassedTests).toBe(1);
});
