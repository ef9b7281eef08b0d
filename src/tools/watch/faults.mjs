// Turns what a boot or a reload throws into something that can be sent to the supervisor.
import { setImmediate } from 'node:timers/promises';
import { failureOf } from '../report/boot-failure.mjs';

/** @import { Outcome } from '../../core/seam/reload.mjs' */
/** @import { Fault } from './types.js' */

/**
 * @param {any} error
 * @param {string[]} codes
 * @returns {Fault}
 */
export function faultOf(error, codes) {
  const failure = failureOf(error);
  const text = failure ? failure.message : String(error?.stack ?? error);
  return {
    code: error?.problem?.code ?? error?.code,
    text: text.replace(/[?&]latelink=\d+/g, ''),
    hint: failure?.hint,
    codes,
  };
}

/**
 * When a CommonJS module throws under an `import`, Node 20 also reports that as an unhandled rejection, which would
 * end the process. So unhandled rejections are held back until it is known whether the reload's modules have loaded.
 * @param {() => Promise<Outcome>} reload
 */
export async function holdingRejections(reload) {
  /** @type {unknown[]} */
  const reasons = [];
  const hold = (/** @type {unknown} */ reason) => reasons.push(reason);
  process.on('unhandledRejection', hold);
  const outcome = await reload().finally(() => setImmediate().then(() => process.off('unhandledRejection', hold)));
  const { code, cause } = Object(outcome.fault);
  const others = process.listenerCount('unhandledRejection') ? [] : reasons.filter((reason) => reason !== cause);
  if (code === 'E_LOAD') outcome.errors.push(...others);
  else for (const reason of others) Promise.reject(reason);
  return outcome;
}
