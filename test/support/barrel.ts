/** A library whose entry has every form of re-export. */
export const BARREL = {
  'index.js': `
    export { default as Lamp, shade } from './lamp.js';
    export * from './group/index.js';
    export * as tools from './tools.js';
    import Desk from './desk.js';
    import { inner as outer } from './tools.js';
    export { Desk, outer };
    export const version = '1';`,
  'lamp.js': 'export default {}; export const shade = {};',
  'desk.js': 'export default {};',
  'tools.js': 'export const inner = {};',
  'group/index.js': "export { default as Vase } from './vase.js'; export * from './loop.js';",
  'group/loop.js': "export * from './index.js'; export const pot = {};",
  'group/vase.js': 'export default {};',
};
export const NAMES = 'Lamp, shade, Vase, pot, tools, Desk, outer';
