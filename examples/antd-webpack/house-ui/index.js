export { default as Badge } from './badge';
export { default as Banner } from './banner';
