// Hides this machine's environment variables from the configuration, so that the generated file is the same everywhere.
import { syncBuiltinESMExports } from 'node:module';

/** @param {Pick<NodeJS.Process, 'env' | 'exit'>} parts */
function install(parts) {
  Object.assign(process, parts);
  syncBuiltinESMExports();
}

/**
 * Runs a task as on a machine with no environment variables.
 * @template Result
 * @param {() => Promise<Result>} task
 */
export async function withoutEnvironment(task) {
  const { env, exit } = process;
  const asked = new Set();
  install({
    env: new Proxy(/** @type {NodeJS.ProcessEnv} */ ({}), {
      get(values, name) {
        asked.add(name);
        return Reflect.get(values, name);
      },
      // A default for a variable that was found unset holds. What a loader of `.env` files writes is this machine's.
      set: (values, name, value) => !asked.has(name) || Reflect.set(values, name, String(value)),
    }),
    // Some validators of the environment end the process instead of throwing.
    exit(code) {
      throw new Error(`it called process.exit(${code})`);
    },
  });
  try {
    return await task();
  } finally {
    install({ env, exit });
  }
}
