// The supervisor and the application's process talk in lines of JSON, over a pipe of their own. That leaves
// `process.send` and the `message` event to the application.
import { ignore } from '../../core/seam/shared.mjs';

/** The pipe's place among the file descriptors of the application's process, after the three standard ones. */
export const CHANNEL_DESCRIPTOR = 3;

/**
 * @param {import('node:stream').Duplex} pipe
 * @param {(message: any) => void} onMessage
 * @returns {(message: object) => Promise<unknown>} Sends a message. It is lost if the other side has ended.
 */
export function openChannel(pipe, onMessage) {
  let unfinished = '';
  pipe.setEncoding('utf8').on('error', ignore);
  pipe.on('data', (text) => {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) onMessage(JSON.parse(line));
  });
  return (message) => new Promise((resolve) => pipe.write(`${JSON.stringify(message)}\n`, resolve));
}
