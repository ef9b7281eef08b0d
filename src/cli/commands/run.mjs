import { parseEnv } from 'node:util';
import { LinkError, messageOf } from '../../seam/shared.mjs';
import { Container } from '../../node/main.mjs';
import { run as runContainer } from '../../node/run.mjs';
import { Failure, UsageError } from '../failure.mjs';
import { configure, enterProject } from '../project.mjs';
import { readText } from '../../analysis/source/files.mjs';

/** @import { Call } from '../internal.js' */

/**
 * Node's own loader would make a byte-order mark part of the first name.
 * @param {string} file
 */
function readEnvFile(file) {
  try {
    const text = readText(file);
    if (text.includes('\0')) throw new Error('it looks like UTF-16; save it as UTF-8');
    if (text.includes('\uFFFD')) throw new Error('it is not UTF-8; save it as that');
    return parseEnv(text.replace(/\r\n?/g, '\n'));
  } catch (error) {
    throw new UsageError(`Cannot read the env file '${file}': ${messageOf(error)}`);
  }
}

/** @param {Call} call */
export default async function run({ codes: [code], flags, rest }) {
  const timeout = flags.timeout && Number(flags.timeout);
  if (timeout !== undefined && !(timeout > 0))
    throw new UsageError(`'--timeout' takes milliseconds, not '${flags.timeout}'`);
  const variables = Object.assign({}, ...(flags['env-file'] ?? []).map(readEnvFile));
  for (const [name, value] of Object.entries(variables)) process.env[name] ??= value;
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
