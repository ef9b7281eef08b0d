// The ambient scope: the scope of the request or job that the running code belongs to, kept in AsyncLocalStorage.

/** @import { AsyncLocalStorage } from 'node:async_hooks' */
/** @import { Scope } from '../../../types.js' */
/** @import * as Public from '../../../types/node.js' */

// Every copy of latelink in the process finds the one storage under this key, so its meaning is fixed.
const SHARED = Symbol.for('latelink.scope');

/** @type {AsyncLocalStorage<Scope> | undefined} */
let storage;

/** @returns {AsyncLocalStorage<Scope>} */
function sharedStorage() {
  const shared =
    Reflect.get(globalThis, SHARED) ?? new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)();
  Reflect.defineProperty(globalThis, SHARED, { value: shared, configurable: true });
  return shared;
}

/** @type {typeof Public.runInScope} */
export const runInScope = (scope, task) => (storage ??= sharedStorage()).run(scope, task);

/** @type {typeof Public.currentScope} */
export const currentScope = () => (storage ??= sharedStorage()).getStore();
