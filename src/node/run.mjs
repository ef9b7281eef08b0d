// `run()`: builds and starts an application, and disposes it on a signal or when it has nothing left to do.
import { constants } from 'node:os';
import { LinkError, demand } from '../core/seam/shared.mjs';

/** @import { Container } from '../../types.js' */
/** @import { RunOptions } from '../../types/node.js' */

// This is under the ten seconds that Docker allows, so that the cause is printed before the process is killed.
export const DEFAULT_TIMEOUT = 8000;
/** The longest delay that `setTimeout` accepts. */
export const MAX_TIMER = 2 ** 31 - 1;
// One Ctrl+C arrives twice under npm or `node --watch`: from the terminal, and forwarded by the parent.
const ECHO_WINDOW = 1000;

/**
 * Exits once what was written has left, since pipes are asynchronous on some systems.
 * @param {number | undefined} code
 */
function exit(code) {
  if (code) process.exitCode = code;
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  setTimeout(() => process.exit(), 1000);
}

/**
 * Disposes within the deadline, and tells whether all went well.
 * @param {Container} container
 * @param {number} timeout
 * @param {(error: unknown) => void} onError
 */
async function shutDown(container, timeout, onError) {
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  const deadline = new Promise((_, reject) => {
    timer = setTimeout(
      () =>
        reject(
          new LinkError('E_DISPOSE', `Shutdown did not finish within ${timeout} ms`, {
            hint: 'An init, a start or a disposer never returned; enableLogging() shows the last one that did',
          }),
        ),
      Math.min(timeout, MAX_TIMER),
    );
  });
  try {
    await Promise.race([container.dispose(), deadline]);
    return true;
  } catch (error) {
    onError(error);
    return false;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * @param {Container} container
 * @param {any} code
 * @param {RunOptions} [options]
 * @returns {Promise<any>}
 */
export async function run(container, code, options = {}) {
  const { timeout = DEFAULT_TIMEOUT, signals = ['SIGINT', 'SIGTERM'], onError = console.error, ...unknown } = options;
  demand(!Object.keys(unknown).length, `run() takes {timeout, signals, onError}, not '${Object.keys(unknown)[0]}'`);
  demand(timeout > 0, `run() needs a timeout above 0 ms, not ${timeout}`);
  for (const signal of signals) demand(signal in constants.signals, `run() knows no signal '${signal}'`);

  /** @type {Promise<boolean> | undefined} */
  let shutdown;
  let signalled = false;
  /** @type {NodeJS.Signals | undefined} The first signal, while a repeat of it counts as its echo. */
  let echo;
  let booted = false;
  const stop = () => (shutdown ??= shutDown(container, timeout, onError));

  /** @param {NodeJS.Signals} signal */
  const onSignal = async (signal) => {
    if (signal === echo) return;
    if (signalled) process.exit(128 + constants.signals[signal]);
    signalled = true;
    echo = signal;
    // The extra turn delivers an echo that came while a disposer blocked the event loop.
    setTimeout(() => setImmediate(() => (echo = undefined)), ECHO_WINDOW);
    exit((await stop()) ? undefined : 1);
  };
  // The event loop is empty: either the work is done, or the boot waits for something that cannot happen.
  const onIdle = async () => {
    if (!(await stop()) || !booted) exit(1);
  };
  for (const signal of signals) process.on(signal, onSignal);
  process.once('beforeExit', onIdle);

  try {
    const value = await container.get(code);
    // A start that fails disposes the container itself, which must not outlast the deadline either.
    await new Promise((resolve, reject) => {
      const unsubscribe = container.on('fail', ({ error }) => container.state === 'failed' && reject(error));
      container.start().then(resolve, reject).finally(unsubscribe);
    });
    booted = true;
    return value;
  } catch (error) {
    // The signal's handler ends the process; being interrupted is no fault of the application.
    if (signalled && error instanceof LinkError && error.code === 'E_DISPOSED') await new Promise(() => {});
    process.exitCode = 1;
    await stop();
    for (const signal of signals) process.off(signal, onSignal);
    process.off('beforeExit', onIdle);
    throw error;
  }
}
