// Decides what a client may learn of a LinkError. Its message names codes and files, and frameworks send messages.
import { inspect } from 'node:util';
import { LinkError } from '../../core/seam/shared.mjs';

/** @import { Container } from '../../../types.js' */

const NEUTRAL_MESSAGE = 'The server could not serve this request';
/** The `cause` of an error with one of these codes is what the application threw during a build. */
const BUILD_FAULTS = ['E_BUILD', 'E_WRAPPER', 'E_HOOK'];

/** @param {any} error */
const hasStatus = (error) =>
  [error?.status, error?.statusCode].some((status) => Number.isInteger(status) && status >= 300 && status < 600);

/**
 * @param {unknown} error
 * @returns {error is LinkError | AggregateError}
 */
const isFromLatelink = (error) =>
  error instanceof LinkError || (error instanceof AggregateError && error.errors.some(isFromLatelink));

/**
 * Whether an error's message may name a code, a file, or what the application threw.
 * @param {LinkError | AggregateError} error
 */
const tellsTooMuch = (error) => !(error instanceof LinkError) || error.chain.length || error.url || 'cause' in error;

/**
 * The application's own error with an HTTP status, if that is what stopped a build.
 * @param {unknown} error
 * @param {Container} container
 * @returns {unknown}
 */
function statusErrorIn(error, container) {
  if (!(error instanceof LinkError)) return hasStatus(error) ? error : undefined;
  // The cause of a scope's E_FAILED was thrown in this request. The container's may be from another client's.
  const repeatsOwnError = error.code === 'E_FAILED' && container.state !== 'failed';
  return repeatsOwnError || BUILD_FAULTS.includes(error.code) ? statusErrorIn(error.cause, container) : undefined;
}

/**
 * A copy that is safe to send. Error handlers can still read every field, and `console` prints the original.
 * @param {LinkError | AggregateError} error
 * @param {boolean} sendsStack
 */
function conceal(error, sendsStack) {
  const message = tellsTooMuch(error) ? NEUTRAL_MESSAGE : error.message;
  const copy =
    error instanceof LinkError
      ? new LinkError(error.code, message, { facts: error.facts })
      : new AggregateError([], message);
  const stack = sendsStack ? `${error.name}: ${message}` : error.stack;
  const fields = Object.getOwnPropertyNames(error).map((name) => [name, Reflect.get(error, name)]);
  // Only `code` is enumerable, so that a handler which sends the error as JSON gives away nothing else.
  for (const [name, value] of [...fields, ['message', message], ['stack', stack], [inspect.custom, () => error]]) {
    Object.defineProperty(copy, name, { value, enumerable: name === 'code', writable: true, configurable: true });
  }
  return copy;
}

/**
 * What to give the framework in place of an error, since it will answer with it. Other errors pass unchanged.
 * @param {unknown} error
 * @param {Container} container
 * @param {boolean} [sendsStack] Whether the framework's answer has the stack in it.
 */
export const forClient = (error, container, sendsStack = false) =>
  isFromLatelink(error) ? (statusErrorIn(error, container) ?? conceal(error, sendsStack)) : error;

/** The error of a request that came too late to use the container. The client may try elsewhere. */
export const shuttingDown = () =>
  Object.assign(new LinkError('E_DISPOSED', 'The server is shutting down'), { status: 503, statusCode: 503 });
