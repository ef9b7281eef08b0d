import { chunkStack, hookContext } from '../code/hooks.mjs';
import { LinkError, messageOf } from '../../container/errors.mjs';
import { ignore, isFunction, isMadeBy, isPromise, isString } from '../../modules/values.mjs';

/** @import { ErrorCode } from '../../../types.js' */
/** @import { Config, Step } from '../internal.js' */
/** @import { Linker } from '../linker.mjs' */
/** @import { Node } from '../plan/node.mjs' */
/** @import { Instance } from './instance.mjs' */

/**
 * @param {Instance} instance
 * @param {ErrorCode} code
 * @param {string} summary
 * @param {unknown} [cause]
 */
export const faultOf = (instance, code, summary, cause) =>
  new LinkError(code, summary, { url: instance.node.record?.url, cause }).reachedBy(instance);

/**
 * @param {Instance} instance
 * @param {unknown} cause
 */
export const cannotBuild = (instance, cause) =>
  faultOf(instance, 'E_BUILD', `Cannot build '${instance.node.code}'`, cause);

/**
 * Calls user code, and goes on at once unless it gives a promise.
 * @param {Instance} instance
 * @param {() => unknown} call
 * @param {(result: unknown) => void} next
 */
function invoke(instance, call, next) {
  /** @param {unknown} cause */
  const fail = (cause) => {
    throw cannotBuild(instance, cause);
  };
  let result;
  try {
    result = call();
  } catch (cause) {
    fail(cause);
  }
  // An as-is promise that a hook hands back is a value, not work in progress.
  return result !== instance.value && isPromise(result) ? result.then(next, fail) : next(result);
}

/** @type {Step} */
function initialise(instance) {
  const {
    raw,
    node: { lifecycle, code },
  } = instance;
  for (const method of [lifecycle.init, lifecycle.start, lifecycle.dispose]) {
    if (isString(method) && !invokable(raw, method))
      throw faultOf(instance, 'E_DESCRIPTOR', `'${code}' has no method '${method}'`);
  }
  const { init } = lifecycle;
  if (init) return invoke(instance, () => raw[init](), ignore);
}

/**
 * @param {any} target
 * @param {PropertyKey} method
 */
export function invokable(target, method) {
  try {
    return isFunction(target[method]);
  } catch {
    return false;
  }
}

/** @type {Step} From here on it is disposed, even if a later step fails. */
function own(instance) {
  instance.owned.push(instance);
}

/** @type {(hook: Config['postprocessors'][0]) => Step} */
const postprocessWith = (hook) => (instance) => {
  const {
    value,
    parent,
    edge: { id },
  } = instance;
  const call = () =>
    isFunction(hook) ? hook(value, hookContext(id, parent)) : hook.modify(value, id, chunkStack(parent));
  return invoke(instance, call, (result) => {
    instance.value = result;
  });
};

/** @type {(named: Node['wrappers'][0]) => Step} */
const wrapWith =
  ([name, wrapper]) =>
  (instance) => {
    const subject = `Wrapper '${name}' of '${instance.node.code}'`;
    const { value } = instance;
    try {
      instance.value = wrapper(value, { depId: instance.edge.id });
    } catch (cause) {
      throw faultOf(instance, 'E_WRAPPER', `${subject} failed`, cause);
    }
    if (instance.value !== value && isPromise(instance.value)) {
      instance.value.catch(ignore);
      throw faultOf(instance, 'E_WRAPPER', `${subject} must return synchronously (non-Promise)`);
    }
  };

/**
 * Asked of every result, since a constructor may return something else at any time.
 * @param {Node} node
 * @param {unknown} made
 */
export const isOwnInstance = (node, made) => node.fresh && isMadeBy(made, node.factory);

/**
 * Whether a factory only handed on something that has another owner, and so is not to be frozen or disposed here.
 * @param {Linker} linker
 * @param {Node} node
 * @param {Record<string, unknown>} deps
 * @param {any} made
 * @param {unknown[]} [ofScope]
 */
export const relays = ({ shared }, node, deps, made, ofScope) =>
  !isOwnInstance(node, made) && (shared.has(made) || ofScope?.includes(made) || Object.values(deps).includes(made));

/**
 * @param {Linker} linker
 * @param {Node} node
 * @param {unknown} value
 */
export function harden({ config: { hardener }, events }, node, value) {
  try {
    if (hardener) return Object(value) === value ? (hardener(value) ?? value) : value;
    // Object.freeze refuses these too, but only after it has made them inextensible.
    if (ArrayBuffer.isView(value)) throw 'it is a typed array';
    Object.freeze(value);
  } catch (cause) {
    events.warn(node.code, `'${node.code}' is not frozen: ${messageOf(cause)}`);
  }
  return value;
}

/**
 * Only the steps that this node needs, so that unused features cost nothing.
 * @param {Node} node
 * @param {Config} config
 * @returns {Step[]}
 */
export function stepsFor(
  { lifecycle: { init, start, dispose }, factory, postprocessed, wrappers },
  { postprocessors },
) {
  return [
    ...(init || start || dispose ? [initialise] : []),
    ...(factory ? [own] : []),
    ...(postprocessed ? postprocessors.map(postprocessWith) : []),
    ...wrappers.map(wrapWith),
  ];
}
