import { LinkError } from '../../core/seam/shared.mjs';
import { Failure } from '../analysis/base/failure.mjs';

const OWN_FOLDERS = ['../../', '../../../dist/'].map((folder) => new URL(folder, import.meta.url).href);

/**
 * An error of the application's boot as the user should read it; nothing for one whose stack must be shown.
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
