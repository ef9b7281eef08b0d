// `latelink run`: reads the env files, and starts the application in this process or, with `--watch`, in a child.
import { resolve } from 'node:path';
import { UsageError } from '../../tools/analysis/base/failure.mjs';
import { findProject } from '../../tools/analysis/project/setup.mjs';
import { runApplication } from '../../tools/run/application.mjs';
import { poseAsEntryFile } from '../../tools/run/entry-file.mjs';
import { readEnvFiles, setVariables } from '../../tools/run/env-file.mjs';

/** @param {import('./call.js').Call} call */
export default async function run({ codes: [code], flags, rest }) {
  const timeout = flags.timeout && Number(flags.timeout);
  if (timeout !== undefined && !(timeout > 0))
    throw new UsageError(`'--timeout' takes milliseconds, not '${flags.timeout}'`);
  if (flags.watch && (process.versions.bun || process.versions.deno))
    throw new UsageError("'--watch' needs Node's module hooks");

  // The paths are made absolute first, since `findProject` changes the working directory.
  const envFiles = (flags['env-file'] ?? []).map((/** @type {string} */ file) => resolve(file));
  const variables = [...readEnvFiles(envFiles)];
  const typedIn = process.cwd();
  const project = findProject();
  // A module may be run for its side effects, so this is no error.
  if (!code.includes('$'))
    console.warn(`'${code}' has no '$', so it is only loaded. To build and start it, run ${code}$`);
  const launch = { code, timeout, folder: project.folder };

  if (flags.watch) {
    const { Supervisor } = await import('../../tools/watch/supervisor.mjs');
    new Supervisor({ launch, args: rest, variables, typedIn }, project, envFiles).start();
  } else {
    setVariables(variables);
    poseAsEntryFile(launch, rest);
    await runApplication(project, launch);
  }
  return undefined;
}
