// Reads an env file that is a pipe, as in `--env-file <(decrypt .env.enc)`.
import { closeSync, constants, openSync, readSync, statSync } from 'node:fs';

/** How long a pipe may have neither text nor a writer, in milliseconds. */
const PATIENCE = 1000;

/** @type {Map<string, Buffer>} A pipe gives its text once, and `--watch` needs it again at each restart. */
const texts = new Map();

/** @param {string} path */
export const isPipe = (path) => texts.has(path) || Boolean(statSync(path, { throwIfNoEntry: false })?.isFIFO());

/** @param {string} path */
export function readPipe(path) {
  const bytes = texts.get(path) ?? readToEnd(path);
  // Node looks for `--env-file` even among a script's arguments, up to a `--`. It reads that file, but sets nothing.
  if (!bytes.length) {
    throw new Error(
      'the pipe is empty. Either its command failed, or Node has read it first\n' +
        "To keep Node from it, put '--' before the command: latelink -- run CODE --env-file PIPE",
    );
  }
  texts.set(path, bytes);
  return bytes;
}

/** @param {string} path */
function readToEnd(path) {
  // A blocking open would wait for ever on a named pipe whose writer has come and gone.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const deadline = performance.now() + PATIENCE;
  const chunks = [];
  try {
    for (;;) {
      const chunk = readChunk(descriptor);
      if (chunk?.length) chunks.push(chunk);
      else if (chunk && (chunks.length || performance.now() > deadline)) return Buffer.concat(chunks);
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  } finally {
    closeSync(descriptor);
  }
}

/**
 * @param {number} descriptor
 * @returns {Buffer | undefined} It is empty when there is no writer, and absent when the writer has more to come.
 */
function readChunk(descriptor) {
  const buffer = Buffer.alloc(65_536);
  try {
    return buffer.subarray(0, readSync(descriptor, buffer));
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === 'EAGAIN') return undefined;
    throw error;
  }
}
