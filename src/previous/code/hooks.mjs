import { LinkError, edgesOf } from '../../container/errors.mjs';
import { isFunction, isString } from '../../modules/values.mjs';
import { moduleCodeOf } from '../../codes/format.mjs';

/** @import { DepId, HookContext } from '../../../types.js' */
/** @import { Config, Trail } from '../internal.js' */

/**
 * What a hook function is told. The stack is made on demand, since it is as long as the chain.
 * @param {DepId} depId
 * @param {Trail | undefined} holder
 * @returns {HookContext}
 */
export const hookContext = (depId, holder) =>
  Object.freeze({
    depId,
    parent: holder?.edge.id ?? null,
    get root() {
      return this.stack[0];
    },
    get stack() {
      return Object.freeze([...edgesOf(holder).map((edge) => edge.id), depId]);
    },
  });

/**
 * What a chunk is told.
 * @param {Trail | undefined} holder
 */
export const chunkStack = (holder) => edgesOf(holder).map((edge) => edge.code);

/**
 * Applies the aliases, then the preprocess hooks.
 * @param {Config} config
 * @param {DepId} original
 * @param {Trail} [holder]
 */
export function preprocess({ aliases, preprocessors }, original, holder) {
  if (!aliases.size && !preprocessors.length) return original;
  let id = original;
  for (let target; (target = aliases.get(moduleCodeOf(id)));) {
    id = Object.freeze({ ...id, platform: target.platform, moduleName: target.moduleName });
  }
  try {
    for (const hook of preprocessors) {
      id = isFunction(hook) ? hook(id, hookContext(id, holder)) : hook.modify(id, original, chunkStack(holder));
      if (!isString(id?.moduleName) || !id.platform || !Array.isArray(id.wrappers)) throw 'it must return a DepId';
      id = Object.freeze({ ...id });
    }
  } catch (cause) {
    throw new LinkError('E_HOOK', `A preprocess hook failed on '${original.origin}'`, { cause });
  }
  return id;
}
