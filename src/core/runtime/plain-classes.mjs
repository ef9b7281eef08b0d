// The short way to build a transient class that needs nothing but freezing. Marking each such object would double its
// cost, so ownership.mjs knows these objects by their class instead.
import { symbolDisposerOf } from '../base/values.mjs';
import { givesItsInstance } from '../modules/functions.mjs';
import { HANDED_ON, SHARED, isRequested } from './instance.mjs';

/** @import { Config } from '../base/types.js' */
/** @import { Instance } from './instance.mjs' */
/** @import { Recipe } from './recipe.mjs' */

/** The prototypes of the plain classes. */
const frozenClasses = new WeakSet();
const unfrozenClasses = new WeakSet();

/**
 * Whether a recipe is that of a plain class, which is then noted.
 * @param {Recipe} recipe
 * @param {Config} config
 */
export function registerIfPlain({ shared, steps, freezes, factory }, { hardener, unmanaged }) {
  // Its only steps are listing and freezing.
  if (shared || steps.length > 1 + Number(freezes) || hardener || unmanaged) return false;
  if (!givesItsInstance(factory) || symbolDisposerOf(factory.prototype)) return false;
  (freezes ? frozenClasses : unfrozenClasses).add(factory.prototype);
  return true;
}

/**
 * Does for an instance of a plain class what its steps would come to.
 * @param {Instance} instance
 * @param {any} made
 * @returns {boolean} False if it needs the general steps after all, since its constructor gave it `emit` or a disposer.
 */
export function finishPlain(instance, made) {
  const { link, scope, parts } = instance;
  const { freezes } = link.recipe;
  // A part of a caller's object is disposed only if the build fails, which is soon enough to look for a disposer.
  const isCallersPart = freezes && parts !== scope.owned && !isRequested(instance);
  if (made.emit || (!isCallersPart && symbolDisposerOf(made))) return false;
  if (isCallersPart) parts.push(instance);
  instance.raw = instance.value = freezes ? Object.freeze(made) : made;
  return true;
}

/**
 * The flags for a factory's result that `finishPlain` may have made, and 0 for any other.
 * @param {object} object
 */
export function flagsByClass(object) {
  try {
    const prototype = Object.getPrototypeOf(object);
    if (frozenClasses.has(prototype) && Object.isFrozen(object)) return HANDED_ON | SHARED;
    return unfrozenClasses.has(prototype) ? SHARED : 0;
  } catch {
    return 0;
  }
}
