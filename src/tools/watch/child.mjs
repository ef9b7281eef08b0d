// The application's process, as the supervisor sees it.
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ignore } from '../../core/seam/shared.mjs';
import { CHANNEL_DESCRIPTOR, openChannel } from './channel.mjs';

/** @import { ChildProcess } from 'node:child_process' */
/** @import { Duplex } from 'node:stream' */
/** @import { Boot, ToApplication, ToSupervisor } from './types.js' */

/**
 * @typedef {object} Child
 * @property {(message: ToApplication) => void} send
 * @property {() => void} kill
 *
 * @typedef {object} Listeners
 * @property {(message: ToSupervisor) => void} onMessage
 * @property {(error: Error) => void} onError
 * @property {(status: number | null, signal: NodeJS.Signals | null) => void} onEnd It comes after the last message.
 */

const APPLICATION = fileURLToPath(new URL('application.mjs', import.meta.url));

/**
 * @param {Boot} boot
 * @param {Listeners} listeners
 * @returns {Child}
 */
export function startChild(boot, { onMessage, onError, onEnd }) {
  const child = spawn(process.execPath, [...process.execArgv, APPLICATION], {
    cwd: boot.typedIn,
    // On Windows only an overlapped pipe can be written while it is being read.
    stdio: ['inherit', 'inherit', 'inherit', 'overlapped', process.connected ? 'ipc' : 'ignore'],
  });
  child.on('error', onError).on('close', onEnd);
  if (process.connected) relayMessages(child);
  const send = openChannel(/** @type {Duplex} */ (child.stdio[CHANNEL_DESCRIPTOR]), onMessage);
  send({ boot });
  return { send, kill: () => child.kill('SIGKILL') };
}

/**
 * Connects the application to whoever forked the command, such as a process manager.
 * @param {ChildProcess} child
 */
function relayMessages(child) {
  /** @type {(message: any, handle: any) => void} */
  const down = (message, handle) => child.send(message, handle, ignore);
  const disconnect = () => child.connected && child.disconnect();
  process.on('message', down).on('disconnect', disconnect);
  child.on('message', (message, handle) => process.send?.(message, handle, undefined, ignore));
  child.on('exit', () => process.off('message', down).off('disconnect', disconnect));
}
