export { currentScope, runInScope } from './ambient.mjs';
export { run } from './run.mjs';
