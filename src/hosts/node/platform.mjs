// Knows Node's own objects, such as `process` and the exports of built-ins, so that the container never freezes one.

/** @import { Host } from '../../core/seam/types.js' */

/** @param {string} name */
const builtin = (name) => /** @type {any} */ (process.getBuiltinModule(`node:${name}`));

/**
 * Objects that Node gives out through a getter, by the name of the module that it loads for them. Each is read only
 * once that module has been loaded, because the getter would otherwise load it.
 * @type {Record<string, () => unknown[]>}
 */
const BEHIND_GETTERS = {
  perf_hooks: () => [performance],
  http: () => [builtin('http').globalAgent],
  https: () => [builtin('https').globalAgent],
  'internal/crypto/webcrypto': () => [globalThis.crypto, globalThis.crypto?.subtle],
  'internal/dns/promises': () => [builtin('dns/promises')],
  'internal/fs/promises': () => [builtin('fs/promises')],
  'internal/navigator': () => [globalThis.navigator],
};

/** The built-ins that count as loaded on Bun and Deno, which keep no log of that. */
const ASSUMED_LOADED = [
  'fs',
  'os',
  'path',
  'url',
  'util',
  ...Object.keys(BEHIND_GETTERS).filter((name) => !/http|dns/.test(name)),
];

/** @type {unknown[]} */
const objects = [];
let entriesRead = 0;

/** @type {NonNullable<Host['platformObjects']>} */
export function platformObjects() {
  /** @type {string[]} Node's log of what it has loaded, which only grows. */
  const log = Reflect.get(process, 'moduleLoadList') ?? [];
  if (!objects.length) {
    objects.push(process, Buffer);
    if (!log.length) ASSUMED_LOADED.forEach(addObjectsOf);
  }
  while (entriesRead < log.length) {
    const [kind, name] = log[entriesRead++].split(' ');
    if (kind === 'NativeModule') addObjectsOf(name);
  }
  return objects;
}

/** @param {string} name A built-in that has been loaded. */
function addObjectsOf(name) {
  // Node loads the likes of `_http_agent` for itself, and warns whoever else asks for them.
  if (!/^(?:internal\/|_)/.test(name)) objects.push(builtin(name));
  if (Object.hasOwn(BEHIND_GETTERS, name)) objects.push(...BEHIND_GETTERS[name]());
}

/** @type {NonNullable<Host['isBuiltin']>} */
export function isBuiltin({ platform, moduleName, exportName }, value) {
  const own = platform === 'node' && /** @type {any} */ (process.getBuiltinModule(moduleName));
  const globals = Object.values(Object.getOwnPropertyDescriptors(globalThis)).map((global) => global.value);
  return [process, performance, ...globals, own, own?.[exportName ?? 'default']].includes(value);
}
