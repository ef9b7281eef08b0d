// The `http` plugin, which provides the request, the response and the adapters under their codes.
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
const isConfigError = (error) => /** @type {LinkError} */ (error).code === 'E_CONFIG';

/** @type {Map<string, (container: Container) => unknown>} By code: what makes an adapter for a container. */
const mounts = new Map();

/**
 * Makes `http` provide an adapter. Each adapter calls this as it loads, so `http` provides those that were imported.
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
      // The code is provided already, by an earlier call or by the container that this one was forked from.
      if (!isConfigError(error)) throw error;
    }
  }
}

/** @type {typeof Public.http} */
export function http(container) {
  provideScopeValues(container);
  for (const [code, bind] of mounts) seamOf(container).provideBound(code, bind);
}

/**
 * Provides the request and the response if the container can still be configured, and checks that a scope takes them.
 * @param {Container} container
 */
export async function declareHttp(container) {
  if (container.state === 'initial') provideScopeValues(container);
  try {
    await container.createScope(scopeValues(null, null)).dispose();
  } catch (error) {
    if (!isConfigError(error)) throw error;
    const summary = "The container does not provide 'Http_Request$' and 'Http_Response$' as {fromScope: true}";
    const hint = 'Call container.use(http) before its first use, and provide neither code yourself';
    throw new LinkError('E_CONFIG', summary, { hint });
  }
}
