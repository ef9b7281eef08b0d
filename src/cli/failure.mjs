import { Failure } from '../analysis/project/failure.mjs';

export { Failure, ProjectError } from '../analysis/project/failure.mjs';

/** The command line itself is wrong: exit code 2. */
export class UsageError extends Failure {}
