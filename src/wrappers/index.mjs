// The `latelink/wrappers` entry.
export { intercept } from './intercept.mjs';
export { logged, timed } from './observe.mjs';
