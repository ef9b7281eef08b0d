// The part of the seam for `run --watch`. No portable entry imports it.
export { Reloader } from '../reload/reloader.mjs';

/** @typedef {import('../reload/reloader.mjs').Outcome} Outcome */
