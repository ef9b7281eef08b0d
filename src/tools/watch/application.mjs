// The process that runs the application under `--watch`. The supervisor starts it, and tells it what has changed.
import { Socket } from 'node:net';
import { ignore } from '../../core/seam/shared.mjs';
import { Container } from '../../node/main.mjs';
import { run } from '../../node/run.mjs';
import { configure, findProject } from '../analysis/project/setup.mjs';
import { exitWhenFlushed } from '../report/boot-failure.mjs';
import { poseAsEntryFile } from '../run/entry-file.mjs';
import { setVariables } from '../run/env-file.mjs';
import { CHANNEL_DESCRIPTOR, openChannel } from './channel.mjs';
import { faultOf } from './faults.mjs';
import { Imports } from './imports.mjs';
import { onOffspring } from './offspring.mjs';
import { Session } from './session.mjs';
import { Signals } from './signals.mjs';

/** @import { Boot, ToApplication, ToSupervisor } from './types.js' */

const signals = new Signals();
// The open pipe keeps the process alive, so an application with nothing to do still waits for the next save.
const pipe = new Socket({ fd: CHANNEL_DESCRIPTOR });
/** @type {(message: ToSupervisor) => Promise<unknown>} */
const tell = openChannel(pipe, onMessage);
/** @type {Session | undefined} */
let session;

/** @param {ToApplication} message */
function onMessage(message) {
  if ('boot' in message) boot(message.boot);
  else if ('changed' in message) reload(message.changed);
  else if ('signal' in message) signals.forward(message.signal);
  else signals.deliver('SIGTERM');
}

/** @param {Boot} boot */
async function boot({ launch, args, variables }) {
  setVariables(variables);
  poseAsEntryFile(launch, args);
  const imports = new Imports(tell);
  process.on('exit', () => imports.flush());
  onOffspring((entry) => tell({ entry, since: Date.now(), roots: session?.roots ?? [] }));
  try {
    const container = new Container();
    const project = findProject();
    await configure(project, container);
    session = new Session(container, launch.code, imports, project);
    await run(container, launch.code, { timeout: launch.timeout });
    tell({ booted: {} });
    session.warmUp();
  } catch (error) {
    imports.flush();
    await tell({ booted: { fault: faultOf(error, session?.codes ?? [launch.code]) } });
    exitWhenFlushed(1);
  }
}

/** @param {string[]} changed */
async function reload(changed) {
  if (!session) return;
  await tell({ reloaded: await session.reload(changed) });
  session.warmUp();
}

// The supervisor was killed, and whoever read the output may have gone with it.
pipe.on('close', () => {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', ignore);
  signals.deliver('SIGTERM');
});
