// How code outside the core finds a container's seam.
/** @import { Container } from '../../../types.js' */
/** @import { Seam } from './types.js' */

/** It is a registered symbol, so that the source, the bundles and other copies all find it. */
export const SEAM = Symbol.for('latelink.seam');

/**
 * @param {Container} container
 * @returns {Seam}
 */
export const seamOf = (container) => /** @type {any} */ (container)?.[SEAM];
