import { LinkError, seamOf } from '../../core/seam/shared.mjs';

/** @import { Container } from '../../../types.js' */
/** @import * as Public from '../../../types/http.js' */

/**
 * What every request's scope is given.
 * @param {unknown} request
 * @param {unknown} response
 */
export const scopeValues = (request, response) => ({ Http_Request$: request, Http_Response$: response });

/** @param {unknown} error */
const isRefusal = (error) => /** @type {LinkError} */ (error).code === 'E_CONFIG';

/** @type {Map<string, (container: Container) => unknown>} */
const mounts = new Map();

/**
 * Makes `http` provide an adapter. Each offers itself as it loads, so that neither imports the other's framework.
 * @param {string} code
 * @param {(container: Container) => unknown} bind
 */
export const offerMount = (code, bind) => void mounts.set(code, bind);

/** @param {Container} container */
function provideScopeValues(container) {
  for (const code of Object.keys(scopeValues(null, null))) {
    try {
      container.provide(code, { fromScope: true });
    } catch (error) {
      // Already provided: by an earlier call, or by the container that this one was forked from.
      if (!isRefusal(error)) throw error;
    }
  }
}

/** @type {typeof Public.http} */
export function http(container) {
  provideScopeValues(container);
  for (const [code, bind] of mounts) seamOf(container).provideBound(code, bind);
}

/**
 * Declares the two codes if it still can, and proves that a scope will take them.
 * @param {Container} container
 */
export async function declareHttp(container) {
  if (container.state === 'initial') provideScopeValues(container);
  try {
    await container.createScope(scopeValues(null, null)).dispose();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    throw new LinkError(
      'E_CONFIG',
      "The container does not provide 'Http_Request$' and 'Http_Response$' as {fromScope: true}",
      {
        hint: 'Call container.use(http) before its first use, and provide neither code yourself',
      },
    );
  }
}
