import Module from 'node:module';
import { Container } from '#main';
import { run as runContainer } from '../../node/run.mjs';
import { failureOf } from '../../tools/report/boot-failure.mjs';
import { readEnvFiles } from '../../tools/run/env-file.mjs';
import { UsageError } from '../../tools/analysis/base/failure.mjs';
import { configure, findProject } from '../../tools/analysis/project/setup.mjs';

/** @import { Call } from './call.js' */

/** @param {Call} call */
export default async function run({ codes: [code], flags, rest }) {
  const timeout = flags.timeout && Number(flags.timeout);
  if (timeout !== undefined && !(timeout > 0))
    throw new UsageError(`'--timeout' takes milliseconds, not '${flags.timeout}'`);
  const envFiles = flags['env-file'] ?? [];
  const variables = [...readEnvFiles(envFiles)];
  process.argv.splice(2, Infinity, ...rest);

  if (flags.watch) {
    if (process.versions.bun || process.versions.deno) throw new UsageError("'--watch' needs Node's module hooks");
    const { Supervisor } = await import('../../tools/watch/supervisor.mjs');
    return void new Supervisor({ code, timeout, variables, argv: process.argv.slice(1) }, envFiles).start();
  }
  for (const [name, value] of variables) process.env[name] ??= value;
  // Code from the cache counts coarsely for coverage. Under `--watch` each save would add a file to it.
  if (!process.env.NODE_V8_COVERAGE) Reflect.get(Module, 'enableCompileCache')?.();
  const container = new Container();
  await configure(findProject(), container);
  try {
    await runContainer(container, code, { timeout });
  } catch (error) {
    throw failureOf(error) ?? error;
  }
  return undefined;
}
