// Rewrites a code through the aliases and the preprocess hooks, and makes the context that hooks are given.
import { LinkError } from '../base/errors.mjs';
import { isFunction, isString } from '../base/values.mjs';
import { format, moduleCodeOf } from './format.mjs';

/** @import { DepId, HookContext } from '../../../types.js' */
/** @import { Config } from '../base/types.js' */

/**
 * Lists the edges from the request down to a holder. It is a function because chains can be long, and few hooks ask.
 * @typedef {() => readonly { id: DepId, code: string }[]} Above
 */

/**
 * The second argument of a hook that is a function.
 * @param {DepId} depId
 * @param {Above} above
 * @returns {HookContext}
 */
export const hookContext = (depId, above) =>
  Object.freeze({
    depId,
    get parent() {
      return above().at(-1)?.id ?? null;
    },
    get root() {
      return this.stack[0];
    },
    get stack() {
      return Object.freeze([...above().map(({ id }) => id), depId]);
    },
  });

/**
 * The `stack` argument of a chunk, which is a hook in the form `{modify}`.
 * @param {Above} above
 */
export const chunkStack = (above) => above().map(({ code }) => code);

/**
 * Whether a provider that was given after `alias` serves `id` itself. A mock of the whole module outranks that
 * provider, and follows the alias, so the code must then follow it too.
 * @param {Config} config
 * @param {DepId} id
 * @param {DepId} alias
 */
function isProvidedOver({ providers, mocks }, id, alias) {
  const moduleCode = moduleCodeOf(id);
  const whole = providers.get(moduleCode);
  const serving = [providers.get(format(id)), providers.get(format(id, [])), whole && 'value' in whole && whole];
  const isProvided = serving.some((provider) => provider && provider.overrides === alias);
  return isProvided && !mocks.some((mock) => format(mock.id) === moduleCode);
}

/**
 * Follows the aliases from a code, to the module that serves it.
 * @param {Config} config
 * @param {DepId} id
 */
export function applyAliases(config, id) {
  const { aliases } = config;
  for (let target; aliases.size && (target = aliases.get(moduleCodeOf(id))) && !isProvidedOver(config, id, target);) {
    const { platform, moduleName } = target;
    // `App_X$` builds the default export, while `npm:x$` may give it as it is. So a code that spells no export takes
    // the meaning that it would have on the target's platform.
    const implied = id.composition === 'F' && !(id.exportName && id.origin.includes(`__${id.exportName}`));
    const isDefault = implied && (id.exportName ?? 'default') === 'default';
    const exportName = !isDefault ? id.exportName : platform === 'teq' ? 'default' : null;
    id = Object.freeze({ ...id, platform, moduleName, exportName });
  }
  return id;
}

/**
 * Applies the aliases, then the preprocess hooks.
 * @param {Config} config
 * @param {DepId} original
 * @param {Above} above
 */
export function preprocess(config, original, above) {
  let id = applyAliases(config, original);
  try {
    for (const hook of config.preprocessors) {
      id = isFunction(hook) ? hook(id, hookContext(id, above)) : hook.modify(id, original, chunkStack(above));
      if (!isString(id?.moduleName) || !id.platform || !Array.isArray(id.wrappers)) throw 'it must return a DepId';
      id = Object.freeze({ ...id });
    }
  } catch (cause) {
    throw new LinkError('E_HOOK', `A preprocess hook failed on '${original.origin}'`, { cause });
  }
  return id;
}
