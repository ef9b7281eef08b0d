// What happens to a value between its construction and its first use.
import { chunkStack, hookContext } from '../codes/hooks.mjs';
import { hasMethod, ignore, isFunction, isPromise, isString } from '../base/values.mjs';
import { freeze } from './freezing.mjs';
import { cannotBuild, faultOf, pathOf } from './instance.mjs';
import { list, replace } from './ownership.mjs';

/** @import { Config } from '../base/types.js' */
/** @import { Node } from '../plan/types.js' */
/** @import { Instance } from './instance.mjs' */

/** @typedef {(instance: Instance) => Promise<unknown> | undefined | void} Step A promise holds back the next step. */

/**
 * Whether a node's results are frozen, as far as its options and the configuration decide that.
 * @param {Node} node
 * @param {Config} config
 */
export const freezes = (node, { unfrozen, freezingDisabled }) =>
  node.kind === 'factory' &&
  node.ours &&
  !unfrozen &&
  (node.lifecycle.freeze ?? (!freezingDisabled && node.lifecycle.dispose !== false));

/**
 * Gives only the steps that this node needs, so that unused features cost nothing.
 * @param {Node} node
 * @param {Config} config
 * @returns {Step[]}
 */
export function stepsFor(node, config) {
  const { postprocessors, freezesFirst, unmanaged } = config;
  const built = node.kind === 'factory' && node;
  const { init, start, stop, dispose } = built ? built.lifecycle : {};
  const frozen = freezes(node, config);
  const steps = [
    (init || start || stop || dispose) && initialise,
    built && !unmanaged && list,
    start && !unmanaged && warnIfNotStarted,
    frozen && freezesFirst && freezeValue,
    ...(built || node.kind === 'export' ? postprocessors.map(postprocessWith) : []),
    ...node.wrappers.map(wrapWith),
    frozen && !freezesFirst && freezeValue,
  ];
  return /** @type {Step[]} */ (steps.filter(Boolean));
}

/**
 * @param {Instance} instance
 * @param {() => unknown} call
 */
function attempt(instance, call) {
  try {
    return call();
  } catch (cause) {
    throw cannotBuild(instance, cause);
  }
}

/**
 * @param {Instance} instance
 * @param {unknown} thenable
 */
const settled = (instance, thenable) =>
  Promise.resolve(thenable).catch((cause) => Promise.reject(cannotBuild(instance, cause)));

/** @type {Step} */
function initialise(instance) {
  const { raw, link } = instance;
  const { init, start, stop, dispose } = link.recipe.lifecycle;
  for (const method of [init, start, stop, dispose]) {
    if (!isString(method) || hasMethod(raw, method)) continue;
    // An object with no `init` may already hold a resource, so it is still disposed.
    if (!init && method !== dispose) list(instance);
    throw faultOf(instance, 'E_DESCRIPTOR', `'${link.node.code}' has no method '${method}'`);
  }
  const result = init && attempt(instance, () => raw[init]());
  // Returning `this` is for chaining, even where that is thenable.
  if (result && result !== raw && hasMethod(result, 'then')) return settled(instance, result);
}

/** @type {Step} */
function warnIfNotStarted({ link: { node }, scope }) {
  const { events, hasStarted } = scope.runtime;
  const { code, lifetime } = node;
  if (lifetime !== 'singleton') {
    events.warn(code, `'${code}' names a start, but only singletons are started. Name it as init instead`, 'start');
  } else if (hasStarted) {
    const advice = 'Depend on it without lazy:, call start() again, or name it as init instead';
    events.warn(code, `'${code}' was built after start(), so its start has not run. ${advice}`, 'start');
  }
}

/** @type {Step} */
const freezeValue = (instance) => replace(instance, freeze(instance));

/** @type {(hook: Config['postprocessors'][0]) => Step} */
const postprocessWith = (hook) => (instance) => {
  const { value } = instance;
  const { id } = instance.link.edge;
  const above = () => pathOf(instance).slice(0, -1);
  const result = attempt(instance, () =>
    isFunction(hook) ? hook(value, hookContext(id, above)) : hook.modify(value, id, chunkStack(above)),
  );
  // If the value is itself a promise and the hook hands it back, there is nothing to wait for.
  if (result === value || !isPromise(result)) return replace(instance, result);
  return settled(instance, result).then((replacement) => replace(instance, replacement));
};

/** @type {(named: Node['wrappers'][0]) => Step} */
const wrapWith =
  ([name, wrapper]) =>
  (instance) => {
    const { value, link } = instance;
    const subject = `Wrapper '${name}' of '${link.node.code}'`;
    let result;
    try {
      result = wrapper(value, { depId: link.edge.id });
    } catch (cause) {
      throw faultOf(instance, 'E_WRAPPER', `${subject} failed`, cause);
    }
    if (result === value || !isPromise(result)) return replace(instance, result);
    result.catch(ignore);
    throw faultOf(instance, 'E_WRAPPER', `${subject} must return synchronously (non-Promise)`);
  };
