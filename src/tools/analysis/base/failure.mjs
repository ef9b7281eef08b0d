// The errors that the tools show to the user as a message.
import { LinkError, messageOf } from '../../../core/seam/shared.mjs';

/**
 * What went wrong, without the hint, which the tools show apart.
 * @param {unknown} error
 */
export function headlineOf(error) {
  if (!(error instanceof LinkError)) return messageOf(error);
  const { summary, cause, chain } = error;
  const headline = cause === undefined ? summary : `${summary}: ${messageOf(cause)}`;
  return chain.length ? `${headline}\n  ${chain.join(' → ')}` : headline;
}

/** The user's to mend, so it is shown as a message instead of a stack. A command exits with 1. */
export class Failure extends Error {
  /**
   * @param {string} message
   * @param {string} [hint]
   */
  constructor(message, hint) {
    super(message);
    this.hint = hint;
  }
}

/** The namespaces or the configuration cannot be used, so nothing else can be read. */
export class ProjectError extends Failure {
  /** @type {import('./types.js').Place | undefined} */
  at;

  /** @returns {import('./types.js').Problem} */
  get problem() {
    return { code: 'E_CONFIG', message: this.message, hint: this.hint, at: this.at };
  }
}

/** The command line itself is wrong: exit code 2. */
export class UsageError extends Failure {}
