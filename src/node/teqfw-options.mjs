// Applies the constructor options of @teqfw/di 2.11 by calling the configuration methods.
import { demand, isFunction, isRecord, isString, suggest } from '../core/seam/shared.mjs';

/** @import { Container, DepId, HookContext } from '../../types.js' */
/** @import { ContainerOptions } from '../../types/teqfw-options.js' */
/** @import { Config } from '../core/seam/types.js' */

const KEYS = ['namespaces', 'preprocessors', 'postprocessors', 'hardener', 'logging', 'introspection'];

/** @param {DepId} id */
const lifestyleOf = ({ life, composition }) => life ?? (composition === 'F' ? 'T' : 'D');

/**
 * An id that also has its fields under the names that 2.11 gives them.
 * @param {DepId} id
 */
const withAddress = (id) =>
  Object.freeze({ ...id, address: id.moduleName, addressKind: id.platform, lifestyle: lifestyleOf(id) });

/**
 * Takes a hook's changes under either set of names.
 * @param {DepId} id
 * @param {any} answer
 * @returns {DepId}
 */
function withoutAddress(id, answer) {
  if (!isRecord(answer)) return answer;
  const { address, addressKind, lifestyle, ...rest } = /** @type {any} */ ({ ...withAddress(id), ...answer });
  if (address !== id.moduleName) rest.moduleName = address;
  if (addressKind !== id.platform) rest.platform = addressKind;
  if (lifestyle === lifestyleOf(id)) return rest;
  return lifestyle === 'D' ? { ...rest, composition: 'A', life: null } : { ...rest, composition: 'F', life: lifestyle };
}

/** @param {HookContext} context */
function contextWithAddresses(context) {
  const stack = Object.freeze(context.stack.map(withAddress));
  return Object.freeze({ depId: stack.at(-1), parent: stack.at(-2) ?? null, root: stack[0], stack });
}

/**
 * @param {Container} container A new one.
 * @param {Config} config Its own.
 * @param {ContainerOptions} options
 */
export function applyOptions(container, config, options) {
  demand(isRecord(options), `new Container() takes nothing, or {${KEYS.join(', ')}}`);
  for (const key of Object.keys(options)) demand(KEYS.includes(key), `Unknown option '${key}'. ${suggest(key, KEYS)}`);
  const {
    namespaces = [],
    preprocessors = [],
    postprocessors = [],
    hardener,
    logging,
  } = /** @type {ContainerOptions} */ (options);
  demand(
    Array.isArray(namespaces) && namespaces.every(isRecord),
    "'namespaces' must be an array of {prefix, target, defaultExt}",
  );
  const lists = [preprocessors, postprocessors, hardener == null ? [] : [hardener]];
  const areCodes = lists.every((list) => Array.isArray(list) && list.every(isString));
  demand(areCodes, "'preprocessors' and 'postprocessors' must be arrays of codes, and 'hardener' a code");

  for (const { prefix, target, defaultExt } of namespaces) container.addNamespaceRoot(prefix, target, defaultExt);
  if (logging) container.enableLogging();
  const codes = lists.flat();
  if (!codes.length) return;

  /** @type {Map<string, Function>} The linked hooks, by code. A fork uses those of its parent. */
  const hooks = new Map();
  // They are linked in the container that they serve, so that what they need is built once, and disposed with the rest.
  config.setUp = async (get) => {
    for (const code of codes) {
      const hook = await get(code);
      demand(isFunction(hook), `'${code}' is configured as a hook, so it must link to a function`);
      hooks.set(code, hook);
    }
  };
  /** @param {string} code */
  const hookAt = (code) => {
    const hook = hooks.get(code);
    demand(hook, `The hook '${code}' is not linked yet. Await load() on the container that was given it`);
    return hook;
  };
  for (const code of preprocessors) {
    container.addPreprocess((id, context) =>
      withoutAddress(id, hookAt(code)(withAddress(id), contextWithAddresses(context))),
    );
  }
  for (const code of postprocessors) {
    container.addPostprocess((value, context) => hookAt(code)(value, contextWithAddresses(context)));
  }
  if (hardener) container.setHardener((value) => hookAt(hardener)(value));
}
