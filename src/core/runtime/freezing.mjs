// Freezes what a factory has made, unless ownership.mjs found that somebody else may hold it.
import { messageOf } from '../base/errors.mjs';
import { isEmitter, isObject } from '../base/values.mjs';
import { CUT_SHORT, SHARED } from './instance.mjs';

/** @import { Instance } from './instance.mjs' */

/**
 * An emitter writes to its own fields for as long as it lives, and a proxy's target may be anybody's.
 * @param {Instance} instance
 */
export function refusesFreezing({ raw, value, link, scope }) {
  if (link.recipe.lifecycle.freeze) return false;
  // A wrapper's view is a proxy too, but it only passes freezing on to what it wraps.
  return isEmitter(raw) || scope.runtime.config.host.isProxy?.(raw) || (value !== raw && isEmitter(value));
}

/**
 * @param {Instance} instance
 * @returns {unknown} What dependants are to get, since a hardener may give another value.
 */
export function freeze(instance) {
  const { value, flags, link, scope } = instance;
  if (flags & SHARED || !isObject(value) || refusesFreezing(instance)) return value;
  const { hardener } = scope.runtime.config;
  try {
    if (flags & CUT_SHORT && !link.recipe.lifecycle.freeze) {
      if (Object.isFrozen(value)) return value;
      throw 'its dependencies hold too much to tell whether it is one of theirs. Say freeze: true or freeze: false';
    }
    if (hardener) return hardener(value) ?? value;
    // Object.freeze refuses these too, but only after it has made them inextensible.
    if (ArrayBuffer.isView(value)) throw 'it is a typed array';
    Object.freeze(value);
  } catch (cause) {
    const { code } = link.node;
    scope.runtime.events.warn(code, `'${code}' is not frozen: ${messageOf(cause)}`, 'freeze');
  }
  return value;
}
