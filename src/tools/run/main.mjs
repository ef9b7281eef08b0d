// What an application finds in `process.argv[1]`. A process or a thread that runs this file runs the application again.
import { Failure } from '../analysis/base/failure.mjs';
import { findProject } from '../analysis/project/setup.mjs';
import { exitWhenFlushed, printFailure } from '../report/boot-failure.mjs';
import { runApplication } from './application.mjs';
import { inheritedLaunch } from './entry-file.mjs';

try {
  const launch = inheritedLaunch();
  await runApplication(findProject(launch.folder), launch);
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  printFailure(error);
  exitWhenFlushed(1);
}
