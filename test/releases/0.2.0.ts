// Uses every entry point, export and type of release 0.2.0. It has to compile for good, so do not edit it once released.
import onDemand from 'babel-plugin-on-demand';
import type {
  FileReport,
  ImportOrder,
  LibraryOptions,
  NameCallback,
  Options,
  Override,
  StyleCallback,
} from 'babel-plugin-on-demand';
import component from 'babel-plugin-on-demand/component';
import type {
  LibraryOptions as ComponentLibrary,
  Options as ComponentOptions,
  StyleLibrary,
} from 'babel-plugin-on-demand/component';
import esbuild, { type Options as EsbuildOptions } from 'babel-plugin-on-demand/esbuild';
import transformer, { type Options as JestOptions } from 'babel-plugin-on-demand/jest';
import rollup, { type Options as RollupOptions } from 'babel-plugin-on-demand/rollup';
import rspack, { type Options as RspackOptions } from 'babel-plugin-on-demand/rspack';
import vite, { type Options as ViteOptions } from 'babel-plugin-on-demand/vite';
import webpack, { type Options as WebpackOptions } from 'babel-plugin-on-demand/webpack';

const orders: ImportOrder[] = ['hoist', 'source', 'sorted'];
const row: Required<Override> = { path: 'antd/lib/grid', export: 'Row', style: ['antd/lib/grid/style'] };
const customName: NameCallback = (name, file) => file.opts.filename.endsWith('.js') && `antd/es/${name}`;
const style: StyleCallback = (path) => [`${path}/style`, false];

const shared = {
  auto: false,
  verify: true,
  fullySpecified: false,
  resolve: { conditions: ['node'], mainFields: ['main'] },
  overrides: { version: false, Row: row, Col: { style: true } },
  importOrder: orders[0],
  preventFullImport: true,
  except: ['legacy'],
  sideEffects: ['*.css'],
} satisfies Partial<LibraryOptions> & ComponentLibrary;

const antd: LibraryOptions = {
  ...shared,
  libraryName: 'antd',
  libraryDirectory: 'es',
  camel2DashComponentName: true,
  camel2UnderlineComponentName: false,
  fileName: 'index',
  customName,
  transformToDefaultImport: true,
  style,
  styleLibraryDirectory: 'css',
  customStyleName: 'antd/css/{{ member }}',
};
export const libraryName: string = antd.libraryName;

const theme: StyleLibrary = { name: 'theme', base: true, path: '[module]/index.css', mixin: true, root: 'index' };
const element: ComponentLibrary = {
  ...shared,
  libraryName: 'element-ui',
  libDir: 'lib',
  camel2Dash: true,
  style: 'style.css',
  ext: '.css',
  styleLibraryName: 'theme-chalk',
  styleLibrary: theme,
  root: 'index',
};

const all: Options[] = [
  antd,
  { style: 'css', libraries: [antd, { libraryName: 'vant', style: true }] },
  { auto: true, sideEffects: false },
  { libraries: [antd, { auto: true }] },
];
const allComponents: ComponentOptions[] = [{}, element, { libDir: 'es', libraries: [element] }];

export const forBabel: object[] = [
  ...all.map((options) => onDemand({}, options, '.')),
  ...allComponents.map((options) => component({}, options, '.')),
  onDemand.default({}, antd),
  component.default({}),
];

const selected = { ...antd, include: ['src', /app/], exclude: 'legacy' };
const esbuildOptions: EsbuildOptions[] = [selected, { options: [antd], filter: /src/, namespace: 'file' }];
export const forEsbuild: { name: string; setup(build: object): Promise<void> }[] = [
  ...esbuildOptions.map(esbuild),
  ...all.map(esbuild.default),
];
export const forRollup: { name: string }[] = [rollup(selected satisfies RollupOptions), ...all.map(rollup.default)];
export const forVite: { name: string }[][] = [vite(selected satisfies ViteOptions), ...all.map(vite.default)];
export const forWebpack: { apply(compiler: object): void }[] = [
  webpack(selected satisfies WebpackOptions),
  rspack(selected satisfies RspackOptions),
  ...all.map(webpack.default),
  ...all.map(rspack.default),
];

const jestOptions: JestOptions[] = [
  { auto: true, transformer: '@swc/jest' },
  { ...selected, transformer: ['ts-jest', { diagnostics: false }] },
];
export const transformers: object[] = [...jestOptions.map(transformer), ...all.map(transformer.default)];

type Place = { line: number; column: number };
type Message = { code: string; message: string; hint: string; position?: Place };
interface Report {
  warnings: Message[];
  libraries: {
    libraryName: string;
    barrel: string | undefined;
    entryUses: Message[];
    exports: {
      name: string;
      position: Place | undefined;
      origin: string;
      module: { path: string; imported: string; unwrap?: string } | undefined;
      moduleFile: string | undefined;
      steps: { step: string; result: string; stays?: true }[] | undefined;
      styles: string[];
      carried: string[];
      wrongPath: string | undefined;
      skippedStyles: string[];
    }[];
  }[];
}
// An optional field is read by name, since assigning the whole object would not notice that it is gone.
export const read = ({ warnings, libraries }: FileReport): Report => ({
  warnings: warnings.map((warning) => ({ ...warning, position: warning.position })),
  libraries: libraries.map((library) => ({
    ...library,
    barrel: library.barrel,
    exports: library.exports.map((one) => ({
      ...one,
      position: one.position,
      module: one.module && { ...one.module, unwrap: one.module.unwrap },
      moduleFile: one.moduleFile,
      steps: one.steps?.map((step) => ({ ...step, stays: step.stays })),
      wrongPath: one.wrongPath,
    })),
  })),
});
