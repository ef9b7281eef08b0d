/** @import { Container } from '../../../types.js' */
/** @import { Seam } from './types.js' */

/** Registered, so that the source, the bundles and other copies all find it. */
export const SEAM = Symbol.for('latelink.seam');

/**
 * @param {Container} container
 * @returns {Seam}
 */
export const seamOf = (container) => /** @type {any} */ (container)?.[SEAM];
