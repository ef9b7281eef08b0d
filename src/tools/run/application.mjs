// Configures a container as the project says, and runs a code in it.
import Module from 'node:module';
import { Container } from '#main';
import { run } from '../../node/run.mjs';
import { configure } from '../analysis/project/setup.mjs';
import { failureOf } from '../report/boot-failure.mjs';

/**
 * @param {import('../analysis/project/types.js').Project} project
 * @param {import('./entry-file.mjs').Launch} launch
 */
export async function runApplication(project, { code, timeout }) {
  // Code from the cache would make a coverage report less exact.
  if (!process.env.NODE_V8_COVERAGE) Reflect.get(Module, 'enableCompileCache')?.();
  const container = new Container();
  await configure(project, container);
  try {
    await run(container, code, { timeout });
  } catch (error) {
    throw failureOf(error) ?? error;
  }
}
