// Gives a CommonJS module the exports that its author meant. `import()` shows only the names that Node's lexer finds,
// and puts all of `module.exports` under `default`.
import { isFunction, isRecord } from '../base/values.mjs';

/** @import { Host } from '../base/types.js' */
/** @import { ModuleRecord } from './types.js' */

/**
 * Whether the default export is a CommonJS module's `module.exports`. Nothing in a namespace says so on Node 20 or in
 * a bundle, so the marks of a compiler or of latelink are looked for, and then the host is asked.
 * @param {any} namespace
 * @param {string} url
 * @param {Host} [host]
 */
function isCommonJs(namespace, url, host) {
  const exported = namespace.default;
  return (
    // Node and bundlers take each named export from `module.exports`. Node may also list a name that is never assigned.
    Object.keys(namespace).every((name) => name in exported || [exported, undefined].includes(namespace[name])) &&
    (/\.c[jt]s$/.test(url) ||
      'module.exports' in namespace ||
      ['__esModule', '__deps__', '__link__'].some((mark) => Object.hasOwn(exported, mark)) ||
      host?.isCommonJs?.(url, exported))
  );
}

/**
 * Whether `exports.default` is meant as the default export. Without a mark that says so, `default` may be just one key
 * of plain data, or of a table that the users of a package import whole.
 * @param {any} exported
 * @param {string} moduleCode
 */
function meansDefault(exported, moduleCode) {
  if (!Object.hasOwn(exported, 'default') || exported.default === exported) return false;
  if (exported.__esModule) return true;
  if (!isRecord(exported)) return false;
  if (exported.__deps__) return true;
  return !moduleCode.startsWith('npm:') && (isFunction(exported.default) || Object.keys(exported).length === 1);
}

/**
 * The exports that a module's author meant, given what `import()` made of it. Where the two agree, as for any ES
 * module, it is the namespace itself.
 * @param {any} namespace
 * @param {Partial<ModuleRecord>} [record]
 * @param {Host} [host]
 * @returns {Record<string, any>}
 */
export function exportsOf(namespace, { url = '', moduleCode = '' } = {}, host) {
  if (/^node:|\.(?:mjs|mts|json)$/.test(url)) return namespace;
  try {
    const exported = namespace.default;
    if (!isRecord(exported) && !isFunction(exported)) return namespace;
    // An export named `then` would make the module a thenable.
    const hidden = Object.keys(exported).filter((name) => !(name in namespace) && name !== 'then');
    if (meansDefault(exported, moduleCode)) hidden.push('default');
    if (!hidden.length || !isCommonJs(namespace, url, host)) return namespace;
    const meant = { __proto__: null, ...namespace };
    // A getter may load or warn, so it runs only for the export that is asked for.
    for (const name of hidden) {
      Object.defineProperty(meant, name, { enumerable: true, get: () => Reflect.get(exported, name) });
    }
    return Object.freeze(meant);
  } catch {
    // A proxy that refuses to be read, such as a test runner's mock of a module.
    return namespace;
  }
}
