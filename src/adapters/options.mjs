import { LinkError, demand, isFunction, isRecord, isString, suggest } from '../seam/shared.mjs';

/** @import { Container } from '../../types.js' */
/** @import { AdapterOptions } from '../../types/http.js' */

/** @typedef {{ container: Container, codes: string[], ambient: boolean, grace: number }} Settings */

const OWN_OPTIONS = ['container', 'controllers', 'ambient', 'grace'];
// Under the deadline of run(), which a closing server may have to meet.
const DEFAULT_GRACE = 5000;
const MAX_TIMER = 2 ** 31 - 1;

/**
 * Checks an adapter's options, and parts them from the framework's.
 * @template {AdapterOptions} Options
 * @param {string} adapter
 * @param {Options} options
 * @param {string[]} frameworkOptions
 */
export function readOptions(adapter, options, frameworkOptions) {
  demand(isRecord(options), `${adapter} takes {container, controllers}`);
  const known = [...OWN_OPTIONS, ...frameworkOptions];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown)
    throw new LinkError('E_CONFIG', `${adapter} has no option '${unknown}'`, { hint: suggest(unknown, known) });

  const { container, controllers = [], ambient = true, grace = DEFAULT_GRACE, ...forFramework } = options;
  const codes = [controllers].flat();
  demand(isFunction(container?.load), `${adapter} needs a latelink Container as 'container'`);
  demand(
    codes.every(isString),
    `${adapter} takes codes as 'controllers', such as ['App_Users$'] or 'all:App_Controllers'`,
  );
  demand(typeof ambient === 'boolean', `${adapter} takes true or false as 'ambient'`);
  demand(
    typeof grace === 'number' && grace >= 0 && grace <= MAX_TIMER,
    `${adapter} takes 0 to ${MAX_TIMER} milliseconds as 'grace'`,
  );
  return { settings: /** @type {Settings} */ ({ container, codes, ambient, grace }), forFramework };
}
