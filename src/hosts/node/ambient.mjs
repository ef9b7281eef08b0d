import { AsyncLocalStorage } from 'node:async_hooks';

/** @import * as Public from '../../../types/node.js' */

/** @type {AsyncLocalStorage<import('../../../types.js').Scope>} */
const storage = new AsyncLocalStorage();

/** @type {typeof Public.runInScope} */
export const runInScope = (scope, task) => storage.run(scope, task);

/** @type {typeof Public.currentScope} */
export const currentScope = () => storage.getStore();
