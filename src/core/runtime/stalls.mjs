// Ends the waits that could otherwise last for ever, because user code waits for the container while the container waits
// for that code. Only the host can tell on whose behalf an asynchronous call is made, so in a browser they still last.
import { LinkError } from '../base/errors.mjs';
import { ignore, isPromise } from '../base/values.mjs';

/** @import { Host } from '../base/types.js' */
/** @import { Instance } from './instance.mjs' */

/** @typedef {{ instance: Instance, outer: Task | undefined, isOver: boolean }} Task A piece of an instance's own code. */

/** After how many milliseconds a `stop` or a disposer is reported as slow. */
const SLOW = 5000;
/** For how many milliseconds a task may go on after it has made a call that cannot end before it does. */
const PATIENCE = 1000;

/** Knows which instances are waiting for the code that runs right now. */
export class Callers {
  /** @type {ReturnType<NonNullable<Host['createContext']>> | undefined} */
  #context;
  #open = 0;
  #host;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
  }

  /**
   * Runs code on behalf of an instance.
   * @template Result
   * @param {Instance} instance
   * @param {() => Result} code
   * @returns {Result}
   */
  run(instance, code) {
    const context = (this.#context ??= this.#host.createContext?.());
    if (!context) return code();
    const task = { instance, outer: context.getStore(), isOver: false };
    const end = () => {
      task.isOver = true;
      // A context that is in use slows every promise down.
      if (!--this.#open) context.disable();
    };
    let result;
    this.#open++;
    try {
      return (result = context.run(task, code));
    } finally {
      if (isPromise(result)) result.then(end, end);
      else end();
    }
  }

  /** The unfinished tasks from which the current code descends, innermost first. */
  current() {
    const tasks = [];
    for (let task = /** @type {Task | undefined} */ (this.#context?.getStore()); task; task = task.outer)
      if (!task.isOver) tasks.push(task);
    return tasks;
  }
}

/**
 * Guards a call that cannot end before `task` does. A task that does not await the call soon ends, and all is well.
 * @template Value
 * @param {Promise<Value>} call
 * @param {Task} task The call was made on its behalf.
 * @param {() => Value | Promise<Value>} giveUp Gives the call's outcome if the task goes on instead.
 * @returns {Promise<Value>}
 */
export function unlessAwaited(call, task, giveUp) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => task.isOver || resolve(giveUp()), PATIENCE);
    call.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

/** @type {Set<() => void>} What to do if the process runs out of work. All containers share one listener for that. */
const idleListeners = new Set();
/** @type {(() => void) | undefined} */
let stopListening;

function tellIdleListeners() {
  for (const listener of idleListeners) listener();
  idleListeners.clear();
}

/**
 * @param {Host} host
 * @param {() => void} listener
 * @returns {() => void} Removes it.
 */
function onIdle(host, listener) {
  if (!idleListeners.size) stopListening = host.onIdle?.(tellIdleListeners);
  idleListeners.add(listener);
  return () => {
    if (idleListeners.delete(listener) && !idleListeners.size) stopListening?.();
  };
}

/**
 * Waits for a singleton's `stop` or disposer. It warns when that is slow, and gives up when the process has nothing left
 * that could end it.
 * @param {Instance} instance
 * @param {'stop' | 'dispose'} phase
 * @param {unknown} result What the method gave.
 */
export async function awaitEnding({ link, scope }, phase, result) {
  const { code } = link.node;
  const { config, events } = scope.runtime;
  const advice = 'It may be waiting for something that waits for dispose(), such as the closing hook of a server';
  const warn = () =>
    events.warn(code, `The ${phase} of '${code}' is still running after ${SLOW} ms. ${advice}`, 'slow');
  const timer = /** @type {any} */ (setTimeout(warn, SLOW));
  timer.unref?.();
  let cancel = ignore;
  const idle = new Promise((_, reject) => {
    cancel = onIdle(config.host, () => reject(new LinkError('E_CYCLE', 'it can never finish', { hint: advice })));
  });
  try {
    await Promise.race([result, idle]);
  } finally {
    clearTimeout(timer);
    cancel();
  }
}
