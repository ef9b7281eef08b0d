// The process of one project. Its argument is the project's folder.
import { ProjectModel } from '../../analysis/model/model.mjs';
import { Failure, ProjectError } from '../../analysis/base/failure.mjs';
import { findProject } from '../../analysis/project/setup.mjs';
import { completion } from './completion.mjs';
import { diagnosticsOf, fixes } from './diagnostics.mjs';
import { hover } from './hover.mjs';
import { definition, implementation, references } from './navigation.mjs';
import { Positions } from './positions.mjs';
import { move, prepareRename, rename } from './rename.mjs';
import { Session } from './session.mjs';

/** @import { FromProject, ToProject } from '../shared/types.js' */

/** @type {Record<string, (session: Session, params: any) => unknown>} */
const METHODS = { completion, definition, fixes, hover, implementation, move, prepareRename, references, rename };

/** An analysis that takes longer than this would hold up completion, so it waits for a pause in the typing. */
const UNNOTICED = 100;
const LONGEST_WAIT = 500;

const channel = /** @type {NonNullable<typeof process.send>} */ (process.send).bind(process);
// The configuration must not take the server for a process manager, and write to it.
process.send = undefined;
/** @param {FromProject} message */
const send = (message) => void channel(message, () => {});

process.on('disconnect', () => process.exit());
// What the configuration left running may fail at any time, and that is no fault of the sources.
process.on('uncaughtException', (error) => console.error(error));

/** @type {NodeJS.Timeout | undefined} */
let timer;
let wait = 0;

/** @param {Session} session */
async function diagnose(session) {
  const [start, { revision }] = [performance.now(), session];
  // Old diagnostics that stayed would pass for true ones.
  const problems = await session.problems().catch((error) => {
    console.error(error);
    return [new ProjectError(`The analysis failed: ${error}`).problem];
  });
  const took = performance.now() - start;
  wait = revision && took > UNNOTICED ? Math.min(took - UNNOTICED, LONGEST_WAIT) : 0;
  if (revision === session.revision)
    send({ kind: 'diagnostics', diagnostics: diagnosticsOf(session.model.project, session.positions, problems) });
}

/** @type {(session: Session, message: ToProject) => Promise<void>} */
async function hear(session, message) {
  if (message.kind !== 'request') {
    if (!session.apply(message)) return;
    clearTimeout(timer);
    timer = setTimeout(diagnose, wait, session);
    return;
  }
  const { id, method, params } = message;
  try {
    send({ kind: 'answer', id, result: await METHODS[method](session, params) });
  } catch (error) {
    if (!(error instanceof Failure)) console.error(error);
    const { message, hint } = /** @type {Failure} */ (error);
    send({ kind: 'answer', id, refusal: hint ? `${message}. ${hint}` : message });
  }
}

/** @type {ToProject[]} */
const early = [];
/** @param {ToProject} message */
let receive = (message) => void early.push(message);
process.on('message', (message) => receive(/** @type {ToProject} */ (message)));

const project = findProject(process.argv.splice(2)[0]);
try {
  const session = new Session(await ProjectModel.open(project));
  send({ kind: 'opened', folders: session.folders, configFiles: session.configFiles });
  receive = (message) => void hear(session, message);
  timer = setTimeout(diagnose, 0, session);
  early.forEach(receive);
} catch (error) {
  const { problem } = error instanceof ProjectError ? error : new ProjectError(String(error));
  send({ kind: 'broken', diagnostics: diagnosticsOf(project, new Positions(), [problem]) });
}
