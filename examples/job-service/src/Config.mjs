export const __deps__ = { default: { env: 'App_Env$', resolve: 'node:path__resolve' } };

export default function Config({ env, resolve }) {
  const pollMs = Number(env.POLL_MS ?? 500);
  if (!(pollMs > 0)) throw new Error(`POLL_MS must be a positive number, not '${env.POLL_MS}'`);
  return { pollMs, path: (...names) => resolve(env.JOBS_DIR ?? 'jobs', ...names) };
}
