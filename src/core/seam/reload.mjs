// The part of the seam for `run --watch`. No portable entry imports it.
export { Reloader } from '../runtime/reload.mjs';

/** @typedef {import('../runtime/reload.mjs').Outcome} Outcome */
