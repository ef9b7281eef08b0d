// Tells which of the platform's own functions give something that is safe to return from a factory: a value that keeps
// its state in internal slots, plain data, or an emitter, which the container does not freeze.
import { runInNewContext } from 'node:vm';
import { isFunction } from '../../../core/seam/shared.mjs';
import { builtinNamespace } from './platform.mjs';

/** @type {Set<string> | undefined} The globals of JavaScript itself, which are all that a new context has. */
let languageGlobals;

/** The other globals that keep their state out of their own properties. Some built-ins export them too. */
const STATELESS =
  /^(?:URL|URLSearchParams|Headers|Request|Response|fetch|AbortController|Blob|TextEncoder|Buffer|structuredClone|atob|btoa|process|performance)$/;

/** The built-ins whose functions, as against their classes, give only plain data and emitters. */
const PLAIN_MODULE =
  /^node:(?:buffer|child_process|cluster|dgram|dns|events|fs|https?|http2|net|os|path|process|querystring|readline|stream|tls|url|util|zlib)(?:\/|$)/;

/** The same among the functions of `crypto`. Its key objects note in themselves what they are asked. */
const PLAIN_CRYPTO = /^(?:random\w+|getRandomValues|hash|create(?:Hash|Hmac)|(?:scrypt|pbkdf2)Sync)$/;

/** @param {unknown} type */
const isEmitterClass = (type) => isFunction(type) && isFunction(type.prototype?.on) && isFunction(type.prototype.emit);

/**
 * @param {string | undefined} builtin Such as `node:http`. Without one, the path starts at a global.
 * @param {string[]} path The members that lead to the function.
 * @param {boolean} isNew
 */
export function worksFrozen(builtin, path, isNew) {
  const names = /^(?:default|globalThis|window|self|global)$/.test(path[0]) ? path.slice(1) : path;
  const [first = ''] = names;
  if (STATELESS.test(first)) return true;
  if (builtin === 'node:crypto' || first === 'crypto') return PLAIN_CRYPTO.test(`${names.at(-1)}`);
  if (!builtin) return (languageGlobals ??= new Set(runInNewContext('Object.getOwnPropertyNames(this)'))).has(first);
  if (!isNew) return PLAIN_MODULE.test(builtin);
  return isEmitterClass(names.reduce((holder, name) => Object(holder)[name], builtinNamespace(builtin).default));
}
