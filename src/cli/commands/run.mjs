import { LinkError } from '../../seam/shared.mjs';
import { Container } from '../../node/main.mjs';
import { run as runContainer } from '../../node/run.mjs';
import { readEnvFiles } from '../env-file.mjs';
import { Failure, UsageError } from '../failure.mjs';
import { configure, enterProject } from '../project.mjs';

/** @import { Call } from '../internal.js' */

/** @param {Call} call */
export default async function run({ codes: [code], flags, rest }) {
  const timeout = flags.timeout && Number(flags.timeout);
  if (timeout !== undefined && !(timeout > 0))
    throw new UsageError(`'--timeout' takes milliseconds, not '${flags.timeout}'`);
  for (const [name, value] of readEnvFiles(flags['env-file'] ?? [])) process.env[name] ??= value;
  process.argv.splice(2, Infinity, ...rest);

  const container = new Container();
  await configure(enterProject(), container);
  try {
    await runContainer(container, code, { timeout });
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    // The application's own stack says more than the linker's.
    const frames =
      error.cause instanceof Error
        ? String(error.cause.stack)
            .split('\n')
            .filter((line) => /^\s+at /.test(line))
        : [];
    const own = frames.filter(
      (line) => !line.includes(new URL('../../', import.meta.url).href) && !/node:internal|<anonymous>\)/.test(line),
    );
    throw new Failure([`${error.code} ${error.message}`, ...own].join('\n'));
  }
  return undefined;
}
