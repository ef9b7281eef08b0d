/** @import { Host } from '../../core/seam/types.js' */

/** @param {string} name */
const builtin = (name) => /** @type {any} */ (process.getBuiltinModule(`node:${name}`));

/**
 * What stands behind a getter, by the module that Node loads for it. To read one earlier would load that module.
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

/** Bun and Deno do not say what they have loaded. */
const USUAL = [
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
    if (!log.length) USUAL.forEach(add);
  }
  while (entriesRead < log.length) {
    const [kind, name] = log[entriesRead++].split(' ');
    if (kind === 'NativeModule') add(name);
  }
  return objects;
}

/** @param {string} name */
function add(name) {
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
