// The entry `latelink/node`: what an application can use only in Node.
export { currentScope, runInScope } from '../hosts/node/ambient.mjs';
export { discover } from '../hosts/packages/discover.mjs';
export { run } from './run.mjs';
export { requireImporter } from '../hosts/node/require-importer.mjs';
