// Disposes what was built for an object that nobody will get, because its build failed or it cannot be delivered.
import { isObject } from '../base/values.mjs';
import { releaseAll, stopAll } from './disposal.mjs';
import { isRequested } from './instance.mjs';

/** @import { Instance } from './instance.mjs' */

/** @type {WeakMap<object, Promise<unknown>>} The discards in flight, by the error that caused them. */
const discards = new WeakMap();

/**
 * Disposes an instance and the transients that were built for it. A part leaves that to the whole that it belongs to, and
 * a failure that ends the scope leaves it to the scope's own disposal.
 * @param {Instance} instance
 * @param {unknown} [error] The failure, if there was one.
 */
export function discardParts(instance, error) {
  const { scope, parts, holder, link } = instance;
  const isWhole = isRequested(instance) || link.recipe.shared || parts !== holder?.parts;
  const scopeEnds = !scope.recovers && Boolean(scope.parent || link.recipe.shared);
  if (!isWhole || (parts === scope.owned && scopeEnds)) return;
  const orphans = parts === scope.owned ? extractParts(instance) : parts.splice(0);
  if (!orphans.length) return;
  const stopping = orphans.some((orphan) => orphan.link.recipe.lifecycle.stop) ? stopAll(orphans, []) : undefined;
  const earlier = isObject(error) ? (discards.get(error) ?? stopping) : stopping;
  const pending = earlier
    ? Promise.all([earlier, stopping]).then(() => releaseAll(orphans, []))
    : releaseAll(orphans, []);
  if (pending) scope.track(pending);
  if (pending && scope.recovers && isObject(error)) discards.set(error, pending);
}

/**
 * The disposal that a failure has begun, in a scope that recovers.
 * @param {any} error
 */
export const discarded = (error) => discards.get(error);

/**
 * Takes an instance, and the `$$` that were built for it, out of their scope's list.
 * @param {Instance} whole
 */
function extractParts(whole) {
  /** @param {Instance | undefined} part */
  const belongs = (part) => {
    while (part && part !== whole && !part.link.recipe.shared) part = part.holder;
    return part === whole;
  };
  const { owned } = whole.scope;
  const extracted = owned.filter(belongs);
  if (extracted.length) for (const instance of owned.splice(0)) if (!belongs(instance)) owned.push(instance);
  return extracted;
}
