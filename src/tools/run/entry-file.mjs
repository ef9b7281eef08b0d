// An application that `latelink run` starts has no entry file, yet `cluster.fork()`, and often `fork()` and
// `new Worker()`, run `process.argv[1]` again. So main.mjs stands in for one, and the environment tells it what to run.
import { fileURLToPath } from 'node:url';
import { Failure } from '../analysis/base/failure.mjs';

/**
 * @typedef {object} Launch What to run, and how.
 * @property {string} code
 * @property {number | undefined} timeout
 * @property {string} folder The project's folder.
 */

export const ENTRY_FILE = fileURLToPath(new URL('main.mjs', import.meta.url));

/**
 * Makes this process look as if it had been started as `node main.mjs ARGUMENT…`.
 * @param {Launch} launch
 * @param {string[]} args
 */
export function poseAsEntryFile(launch, args) {
  process.env.LATELINK_RUN = JSON.stringify(launch);
  process.argv.splice(1, Infinity, ENTRY_FILE, ...args);
}

/** @returns {Launch} */
export function inheritedLaunch() {
  if (process.env.LATELINK_RUN) return JSON.parse(process.env.LATELINK_RUN);
  throw new Failure(
    "This copy of an application that 'latelink run' started has lost the variable LATELINK_RUN, which says what to run",
    'Pass the environment on: { env: { ...process.env, NAME: value } }',
  );
}
