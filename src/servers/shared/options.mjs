// Reads and checks the options that both adapters take.
import { LinkError, demand, isRecord, isString, seamOf, suggest } from '../../core/seam/shared.mjs';

/** @import { Container } from '../../../types.js' */
/** @import { AdapterOptions } from '../../../types/http.js' */
/** @import { Seam } from '../../core/seam/types.js' */

/** @typedef {{ container: Container, seam: Seam, codes: string[], ambient: boolean, grace: number }} Settings */

const OWN_OPTIONS = ['container', 'controllers', 'ambient', 'grace'];
/** In milliseconds. It is shorter than the time that `run` gives a whole shutdown. */
const DEFAULT_GRACE = 5000;
/** The longest delay that `setTimeout` takes. */
export const MAX_TIMER = 2 ** 31 - 1;

/**
 * Checks an adapter's options, and separates them from the framework's.
 * @template {Partial<AdapterOptions>} Options
 * @param {string} adapter Its name, for messages.
 * @param {Options} options
 * @param {string[]} frameworkOptions The names of the options that are passed on to the framework.
 * @param {Container} [injector] The container that injected the adapter, if one did.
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
