import { messageOf } from '../seam/shared.mjs';

/**
 * A LinkError's message ends in its hint, which the commands show apart.
 * @param {any} error
 */
export const messageWithoutHint = (error) => messageOf(error).replace(`\n  ${error?.hint}`, '');

/** Ends a command with a message instead of a stack, and with exit code 1. */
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

/** The command line itself is wrong: exit code 2. */
export class UsageError extends Failure {}

/** The namespaces or the configuration cannot be used, so nothing else can be read. */
export class ProjectError extends Failure {
  /** @type {import('./internal.js').Place | undefined} */
  at;
}
