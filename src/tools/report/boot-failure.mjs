// Turns the error that ends a command, or an application's boot, into a message for the user.
import { LinkError } from '../../core/seam/shared.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { paintFor, printable } from './terminal.mjs';

const OWN_FOLDERS = ['../../', '../../../dist/'].map((folder) => new URL(folder, import.meta.url).href);

/**
 * An error of the application's boot as the user should read it. Any other error gives nothing, and needs its stack.
 * @param {unknown} error
 */
export function failureOf(error) {
  if (error instanceof Failure) return error;
  if (!(error instanceof LinkError)) return undefined;
  // The application's own stack says more than the linker's.
  const stack = error.cause instanceof Error ? String(error.cause.stack).split('\n') : [];
  const own = stack.filter(
    (line) =>
      /^\s+at /.test(line) &&
      !OWN_FOLDERS.some((folder) => line.includes(folder)) &&
      !/node:internal|<anonymous>\)/.test(line),
  );
  return new Failure([`${error.code} ${error.message}`, ...own].join('\n'));
}

/**
 * @param {Failure} failure
 * @param {string} [advice] A last line.
 */
export function printFailure({ message, hint }, advice) {
  const lines = [...message.split('\n'), hint, advice].flatMap((line) => (line ? [printable(line.trim())] : []));
  process.stderr.write(`${paintFor(process.stderr).red('error')} ${lines.join('\n  ')}\n`);
}

/**
 * Ends the process, whatever the configuration has left open, once the output has been written.
 * @param {number} status
 */
export function exitWhenFlushed(status) {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
}
