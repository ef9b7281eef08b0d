// The process that runs the application under `--watch`. The supervisor starts it, and tells it what has changed.
import { configure, findProject } from '../analysis/project/setup.mjs';
import { Container } from '../../node/main.mjs';
import { run } from '../../node/run.mjs';
import { ignore } from '../../core/seam/shared.mjs';
import { Imports } from './imports.mjs';
import { Session, faultOf } from './session.mjs';

/** @import { Launch, ToApplication, ToSupervisor } from './types.js' */

const sendToParent = /** @type {NonNullable<typeof process.send>} */ (process.send).bind(process);
// The application must not take the supervisor for a parent of its own, as it might a process manager.
process.send = undefined;

/** @param {ToSupervisor} message */
const tell = (message) => new Promise((resolve) => sendToParent({ latelink: message }, resolve));

/** @type {Session | undefined} */
let session;

/** @param {Launch} launch */
async function boot({ code, timeout, variables, argv }) {
  for (const [name, value] of variables) process.env[name] ??= value;
  process.argv.splice(1, Infinity, ...argv);
  const imports = new Imports((file, stamp) => tell({ file, stamp }));
  process.on('exit', () => imports.files());
  try {
    const container = new Container();
    const project = findProject();
    await configure(project, container);
    session = new Session(container, code, imports, project);
    await run(container, code, { timeout });
    tell({ booted: {} });
    session.warmUp();
  } catch (error) {
    imports.files();
    await tell({ booted: { fault: faultOf(error, session?.codes ?? [code]) } });
    process.stdout.write('', () => process.stderr.write('', () => process.exit(1)));
  }
}

/**
 * A message, since Windows has no signal that lets a process clean up.
 * @param {NodeJS.Signals} signal
 */
const end = (signal) => process.emit(signal, signal) || process.exit();

// The open channel keeps the process alive, so an application with nothing to do still waits for the next save.
process.on('message', (/** @type {{ latelink: ToApplication }} */ { latelink: message }) => {
  if ('launch' in message) boot(message.launch);
  else if ('signal' in message) end(message.signal);
  else
    session
      ?.reload(message.changed)
      .then((reloaded) => tell({ reloaded }))
      .then(() => session?.warmUp());
});
process.on('disconnect', () => {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', ignore);
  end('SIGTERM');
});
