import { LinkError, demand, isRecord, isString, seamOf, suggest } from '../../core/seam/shared.mjs';

/** @import { Container } from '../../../types.js' */
/** @import { AdapterOptions } from '../../../types/http.js' */
/** @import { Seam } from '../../core/seam/types.js' */

/** @typedef {{ container: Container, seam: Seam, codes: string[], ambient: boolean, grace: number }} Settings */

const OWN_OPTIONS = ['container', 'controllers', 'ambient', 'grace'];
// Under the deadline of run(), which a closing server may have to meet.
const DEFAULT_GRACE = 5000;
export const MAX_TIMER = 2 ** 31 - 1;

/**
 * Checks an adapter's options, and parts them from the framework's.
 * @template {Partial<AdapterOptions>} Options
 * @param {string} adapter
 * @param {Options} options
 * @param {string[]} frameworkOptions
 * @param {Container} [injector] The container that the adapter is bound to.
 */
export function readOptions(adapter, options, frameworkOptions, injector) {
  demand(isRecord(options), `${adapter} takes {${injector ? '' : 'container, '}controllers}`);
  demand(!injector || !('container' in options), `${adapter} takes no 'container' when it is injected by one`);
  const known = [...OWN_OPTIONS, ...frameworkOptions];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown)
    throw new LinkError('E_CONFIG', `${adapter} has no option '${unknown}'`, { hint: suggest(unknown, known) });

  const { container = injector, controllers = [], ambient = true, grace = DEFAULT_GRACE, ...forFramework } = options;
  const codes = [controllers].flat();
  demand(container && seamOf(container), `${adapter} needs a latelink Container as 'container'`);
  demand(
    codes.every(isString),
    `${adapter} takes codes as 'controllers', such as ['App_Users$'] or 'all:App_Controllers'`,
  );
  demand(typeof ambient === 'boolean', `${adapter} takes true or false as 'ambient'`);
  demand(
    typeof grace === 'number' && grace >= 0 && grace <= MAX_TIMER,
    `${adapter} takes 0 to ${MAX_TIMER} milliseconds as 'grace'`,
  );
  /** @type {Settings} */
  const settings = { container, seam: seamOf(container), codes, ambient, grace };
  return { settings, forFramework };
}
