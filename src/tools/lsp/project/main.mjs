// The process of one project: it answers the server's requests, and sends diagnostics after each change. Its argument
// is the project's folder.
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

// A slow analysis would hold up completion. So it waits a moment for the completion that may follow a keystroke, and
// if one comes, it waits for a pause in the typing.
const SLOW = 100;
const MOMENT = 15;
const PAUSE = 400;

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
let isSlow = false;
let hasDiagnosed = false;

/** @type {(session: Session, wait: number) => void} */
function diagnoseLater(session, wait) {
  clearTimeout(timer);
  timer = setTimeout(diagnose, isSlow ? wait : 0, session);
}

/** @param {Session} session */
async function diagnose(session) {
  timer = undefined;
  const [start, { revision }] = [performance.now(), session];
  // Old diagnostics that stayed would pass for true ones.
  const problems = await session.problems().catch((error) => {
    console.error(error);
    return [new ProjectError(`The analysis failed: ${error}`).problem];
  });
  // The first analysis reads every file, and tells nothing of the later ones.
  isSlow = hasDiagnosed && performance.now() - start > SLOW;
  hasDiagnosed = true;
  if (revision === session.revision)
    send({ kind: 'diagnostics', diagnostics: diagnosticsOf(session.model.project, session.positions, problems) });
}

/** @type {(session: Session, message: ToProject) => Promise<void>} */
async function hear(session, message) {
  if (message.kind !== 'request') return session.apply(message);
  const { id, method, params } = message;
  try {
    const result = await METHODS[method](session, params);
    if (method === 'completion' && result && timer) diagnoseLater(session, PAUSE);
    send({ kind: 'answer', id, result });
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
  /** @type {Session} */
  const session = new Session(await ProjectModel.open(project), () => diagnoseLater(session, MOMENT));
  send({ kind: 'opened', folders: session.folders, configFiles: session.configFiles });
  receive = (message) => void hear(session, message);
  diagnoseLater(session, 0);
  early.forEach(receive);
} catch (error) {
  const { problem } = error instanceof ProjectError ? error : new ProjectError(String(error));
  send({ kind: 'broken', diagnostics: diagnosticsOf(project, new Positions(), [problem]) });
}
