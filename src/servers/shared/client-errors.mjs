import { inspect } from 'node:util';
import { LinkError } from '../../core/seam/shared.mjs';

/** @import { Container } from '../../../types.js' */

const NEUTRAL_MESSAGE = 'The server could not serve this request';
/** Their `cause` is what the application threw during a build. */
const BUILD_FAULTS = ['E_BUILD', 'E_WRAPPER', 'E_HOOK'];

/** @param {any} error */
const hasStatus = (error) =>
  [error?.status, error?.statusCode].some((status) => Number.isInteger(status) && status >= 300 && status < 600);

/**
 * @param {unknown} error
 * @returns {error is LinkError | AggregateError}
 */
const isOurs = (error) => error instanceof LinkError || (error instanceof AggregateError && error.errors.some(isOurs));

/** @param {LinkError | AggregateError} error */
const showsWiring = (error) => !(error instanceof LinkError) || error.chain.length || error.url || 'cause' in error;

/**
 * The application's own error with an HTTP status, if that is what stopped a build.
 * @param {unknown} error
 * @param {Container} container
 * @returns {unknown}
 */
function statusErrorIn(error, container) {
  if (!(error instanceof LinkError)) return hasStatus(error) ? error : undefined;
  // A failed scope repeats what its own request threw. A failed container would repeat another request's.
  const repeats = error.code === 'E_FAILED' && container.state !== 'failed';
  return repeats || BUILD_FAULTS.includes(error.code) ? statusErrorIn(error.cause, container) : undefined;
}

/**
 * A copy that is safe to send. Error handlers can still read every field, and `console` prints the original.
 * @param {LinkError | AggregateError} error
 * @param {boolean} sendsStack
 */
function conceal(error, sendsStack) {
  const message = showsWiring(error) ? NEUTRAL_MESSAGE : error.message;
  const copy =
    error instanceof LinkError
      ? new LinkError(error.code, message, { facts: error.facts })
      : new AggregateError([], message);
  const stack = sendsStack ? `${error.name}: ${message}` : error.stack;
  const fields = Object.getOwnPropertyNames(error).map((name) => [name, Reflect.get(error, name)]);
  for (const [name, value] of [...fields, ['message', message], ['stack', stack], [inspect.custom, () => error]]) {
    Object.defineProperty(copy, name, { value, enumerable: name === 'code', writable: true, configurable: true });
  }
  return copy;
}

/**
 * What the framework is given in place of an error, since it will answer with it.
 * @param {unknown} error
 * @param {Container} container
 * @param {boolean} [sendsStack] Whether the framework's answer has the stack in it.
 */
export const forClient = (error, container, sendsStack = false) =>
  isOurs(error) ? (statusErrorIn(error, container) ?? conceal(error, sendsStack)) : error;

/** For a request that came too late. Nothing was done for it, so the client may try elsewhere. */
export const shuttingDown = () =>
  Object.assign(new LinkError('E_DISPOSED', 'The server is shutting down'), { status: 503, statusCode: 503 });
