// What the cursor stands on, and what that leads to.
import { fileURLToPath } from 'node:url';
import { applyAliases, modulesMatching } from '../../../core/seam/linker.mjs';
import { LinkError, format, moduleCodeOf } from '../../../core/seam/shared.mjs';
import { ProjectError } from '../../analysis/base/failure.mjs';

/** @import { DepId } from '../../../../types.js' */
/** @import { Pattern, Reading, Span } from '../../analysis/mentions/types.js' */
/** @import { Place, SourceText } from '../../analysis/project/types.js' */
/** @import { At } from '../shared/types.js' */
/** @import { Session } from './session.mjs' */

/** @type {(span: Span | undefined, offset: number) => boolean} */
const holds = (span, offset) => Boolean(span && span.start <= offset && offset <= span.end);

/**
 * The code at a position, quotes included, and the export or wrapper in it on which the cursor stands.
 * @param {Session} session
 * @param {At} at
 */
export function codeAt(session, at) {
  const { file, offset } = session.locate(at);
  const reading = session.codes
    .findingsIn(file)
    .readings.find(({ mention: { start, end } }) => holds({ start: start - 1, end }, offset));
  if (!reading) return undefined;
  const inCode = reading.mention.form === 'pieces' ? 0 : offset - reading.mention.start;
  const wrapper = reading.wrappers.find((span) => holds(span, inCode));
  return { file, reading, wrapper, onExport: !wrapper && Boolean(reading.exported) && inCode > reading.module.end };
}

/**
 * The export whose declaration is at a position, in a file that codes can name.
 * @param {Session} session
 * @param {At} at
 */
export function exportAt(session, at) {
  const [moduleName] = session.codes.namesAt(at.path);
  if (!moduleName) return undefined;
  const { file, offset } = session.locate(at);
  for (const name of session.model.reader.read(at.path).exports.keys()) {
    const place = placeIn(session, at.path, name);
    const rest =
      name === 'default' &&
      /^(?:\s+(?:async|abstract|class|function\*?))*(?:\s+[\w$]+)?/.exec(file.text.slice(place.end));
    if (!name.startsWith('__') && holds({ start: place.start, end: place.end + (rest ? rest[0].length : 0) }, offset))
      return { moduleName, name, place };
  }
  return offset ? undefined : { moduleName, name: undefined, place: { file, start: 0, end: 0 } };
}

/** @type {(session: Session, path: string, name: string) => Place} Where a file itself spells an export. */
function placeIn({ model: { reader } }, path, name) {
  const file = reader.read(path);
  const at = file.exports.get(name)?.at;
  if (at && at.end) return at;
  const spelt = name === 'default' ? 'module\\.exports(?=\\s*=)|' : '';
  const match = new RegExp(`${spelt}(?<=\\bexports\\.)${name.replace(/\W/g, '\\$&')}\\b(?!\\s*=\\s*void)`).exec(
    file.text,
  );
  return { file, start: match?.index ?? 0, end: match ? match.index + match[0].length : 0 };
}

/** @type {(session: Session, path: string, name: string) => Place} Through re-exports, to the export's own line. */
export function declarationOf(session, path, name) {
  const { reader } = session.model;
  for (const seen = new Set(); !seen.has(`${path} ${name}`);) {
    seen.add(`${path} ${name}`);
    const owner = reader.namesOf(reader.read(path)).owners.get(name);
    const via = owner?.exports.get(name)?.via;
    if (via?.from.path && via.name !== '*') [path, name] = [via.from.path, via.name];
    else path = owner?.path ?? path;
  }
  return placeIn(session, path, name);
}

/** @type {(session: Session, pattern: Pattern) => string[]} The modules that match, or none if they cannot be listed. */
export function matchesOf({ model }, pattern) {
  try {
    return modulesMatching(model.config, pattern);
  } catch (error) {
    if (error instanceof LinkError) return [];
    throw error;
  }
}

/** @type {(session: Session, file: SourceText, reading: Reading) => string[]} A module is no member of its own pattern. */
export const holderNames = ({ codes }, file, { mention }) => (mention.role === 'deps' ? codes.namesAt(file.path) : []);

/**
 * The link that the linker makes of a code: the one of this very file, where there is one.
 * @type {(session: Session, file: SourceText, code: string) => Promise<import('../../analysis/project/types.js').Link | undefined>}
 */
export async function linkOf({ model }, file, code) {
  try {
    const { links, stubs } = await model.analyse();
    const own = links.find(({ edge, holder }) => {
      return edge.code === code && stubs.get(holder?.record?.url ?? '')?.source?.realPath === file.path;
    });
    return own ?? (await model.analyse([code])).links[0];
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
  }
}

/**
 * Where a code leads. Only the linker knows what a hook or a package makes of it; the rest needs no analysis.
 * @param {Session} session
 * @param {SourceText} file
 * @param {Reading} reading
 * @returns {Promise<{ id: DepId, path?: string, provided?: string }>}
 */
export async function targetOf(session, file, { id: written, mention }) {
  const { config, files } = session.model;
  let id = applyAliases(config, written);
  const asksLinker = (config.preprocessors.length > 0 && mention.role !== 'provide') || id.platform === 'npm';
  const link = asksLinker ? await linkOf(session, file, mention.code) : undefined;
  if (link && link.node.id.moduleName !== mention.code) id = link.edge.id;
  const provided = [format(id), format(id, []), moduleCodeOf(id)].find((code) => config.providers.has(code));
  const url = link?.node.record?.url;
  const path = url?.startsWith('file:')
    ? fileURLToPath(url)
    : id.platform === 'teq' && session.codes.pathOf(id.moduleName);
  return { id, provided, path: !provided && path && files.isFile(path) ? files.realPath(path) : undefined };
}
