export { currentScope, runInScope } from './ambient.mjs';
export { discover } from './discover.mjs';
export { run } from './run.mjs';
export { requireImporter } from './require-importer.mjs';
