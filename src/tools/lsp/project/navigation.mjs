// Definition, implementation and references, for a code or an export.
import { format, moduleCodeOf } from '../../../core/seam/shared.mjs';
import { aliasChain, readCode } from '../../analysis/mentions/reading.mjs';
import { codeAt, declarationOf, exportAt, holderNames, matchesOf, targetOf } from './subjects.mjs';

/** @import { Reading } from '../../analysis/mentions/types.js' */
/** @import { Place, SourceText } from '../../analysis/project/types.js' */
/** @import { At } from '../shared/types.js' */
/** @import { Session } from './session.mjs' */

/** @type {(files: SourceText[], session: Session, test: (reading: Reading, file: SourceText) => unknown) => Place[]} */
const mentionsIn = (files, { codes }, test) =>
  files.flatMap((file) =>
    codes
      .findingsIn(file)
      .readings.filter((reading) => test(reading, file))
      .map(({ mention: { start, end } }) => ({ file, start, end })),
  );

/** @type {(session: Session, word: string, test: (reading: Reading) => unknown) => Place[]} The configuration's come first. */
function configuredAt(session, word, test) {
  const { codes, configFiles } = session;
  const own = mentionsIn(
    configFiles.map((path) => codes.file(path)),
    session,
    test,
  );
  return own.length ? own : mentionsIn(codes.filesWith([word]), session, test);
}

/** @type {(session: Session, text: string) => Place[]} Where the configuration quotes a text, or else its start. */
function inConfiguration({ codes, configFiles }, text) {
  const places = configFiles.map((path) => {
    const file = codes.file(path);
    const start = Math.max(...[...'\'"`'].map((quote) => file.text.indexOf(quote + text + quote))) + 1;
    return { file, start, end: start && start + text.length };
  });
  return [places.find(({ start }) => start) ?? places[0] ?? []].flat();
}

/** @type {(session: Session, file: SourceText, reading: Reading, wrapper?: string) => Promise<Place[]>} */
export async function definitionsOf(session, file, reading, wrapper) {
  const { reader, config } = session.model;
  if (reading.pattern) return membersOf(session, file, reading, wrapper);
  if (reading.collection) {
    const name = reading.id.moduleName;
    const written = configuredAt(
      session,
      name,
      ({ mention }) => mention.role === 'contribution' && mention.via === name,
    );
    return written.length ? written : membersOf(session, file, reading);
  }
  const { id, path, provided } = await targetOf(session, file, reading);
  const exports = path ? reader.namesOf(reader.read(path)).owners : undefined;
  if (wrapper && !exports?.has(wrapper)) return config.wrappers.has(wrapper) ? inConfiguration(session, wrapper) : [];
  if (path) {
    const isWhole =
      !id.exportName && id.composition === 'A' && /^(?:deps|signature|request)$/.test(reading.mention.role);
    return [
      isWhole
        ? { file: reader.read(path), start: 0, end: 0 }
        : declarationOf(session, path, wrapper ?? id.exportName ?? 'default'),
    ];
  }
  // A test or a composition root may provide what the configuration does not.
  const wanted = provided ?? format(id, []);
  const written = configuredAt(
    session,
    id.moduleName,
    (other) => other.mention.role === 'provide' && format(other.id) === wanted,
  );
  return written.length || !provided ? written : inConfiguration(session, provided);
}

/** @type {(session: Session, file: SourceText, collection: Reading, wrapper?: string) => Promise<Place[]>} */
async function membersOf(session, file, collection, wrapper) {
  const { config } = session.model;
  const { pattern, id } = collection;
  const holders = holderNames(session, file, collection);
  const codes = pattern
    ? matchesOf(session, pattern).flatMap((name) => (holders.includes(name) ? [] : name + pattern.suffix))
    : config.contributions.flatMap((one) => (one.collection === id.moduleName ? one.code : []));
  const members = codes
    .flatMap((code) => readCode(config, code) ?? [])
    .filter((one) => !one.collection || (one.pattern && !pattern));
  return (await Promise.all(members.map((member) => definitionsOf(session, file, member, wrapper)))).flat();
}

/** @type {(session: Session, at: At) => Promise<unknown>} */
export async function definition(session, at) {
  const code = codeAt(session, at);
  const places = code && (await definitionsOf(session, code.file, code.reading, code.wrapper?.name));
  return places?.map((place) => session.found(place));
}

/** @type {(session: Session, at: At) => Promise<unknown>} For a collection, it goes past `contribute` to the members. */
export async function implementation(session, at) {
  const code = codeAt(session, at);
  if (!code?.reading.collection) return definition(session, at);
  return (await membersOf(session, code.file, code.reading)).map((place) => session.found(place));
}

/** @type {(session: Session, moduleCode: string, name: string | undefined) => Place[]} Those that reach it by an alias or a pattern too. */
function codesNaming(session, moduleCode, name) {
  const { config } = session.model;
  const aliases = [...config.aliases]
    .filter(([, to]) => aliasChain(config, to).includes(moduleCode))
    .map(([from]) => from);
  const files = session.codes.filesWith([
    'all:',
    ...[moduleCode, ...aliases].map((code) => code.replace(/.*[:_]/, '')),
  ]);
  const withFiles = [moduleCode, ...aliases].filter((one) =>
    session.model.files.isFile(session.codes.pathOf(one) ?? ''),
  );
  return mentionsIn(files, session, (reading, file) => {
    const { id, collection, pattern, mention } = reading;
    const { role } = mention;
    const reaches = pattern
      ? withFiles.some(
          (one) => session.codes.matches(pattern, one) && !holderNames(session, file, reading).includes(one),
        )
      : !collection && aliasChain(config, id).includes(moduleCode);
    if (!reaches) return false;
    // `DepsOf<'App_User'>` and an alias speak of the default export, where a code would give the namespace.
    const implied = /^(?:type|alias)/.test(role) || id.composition === 'F' ? 'default' : undefined;
    return !name || (id.exportName ?? implied) === name || id.wrappers.includes(name);
  });
}

/**
 * On the module's part of a code it gives every code of that module, and on an export those of that export.
 * @type {(session: Session, request: At & { context?: { includeDeclaration: boolean } }) => Promise<unknown>}
 */
export async function references(session, request) {
  const [code, declared] = [codeAt(session, request), exportAt(session, request)];
  const withDeclaration = request.context?.includeDeclaration;
  /** @type {Place[]} */
  let places = [];
  if (code?.reading.collection) {
    const name = code.reading.id.moduleName;
    places = mentionsIn(
      session.codes.filesWith([name]),
      session,
      ({ collection, id }) => collection && id.moduleName === name,
    );
    if (withDeclaration && code.reading.pattern) places.unshift(...(await membersOf(session, code.file, code.reading)));
  } else if (code) {
    const { file, reading, wrapper, onExport } = code;
    const moduleCode = aliasChain(session.model.config, reading.id).at(-1) ?? moduleCodeOf(reading.id);
    places = codesNaming(session, moduleCode, wrapper?.name ?? ((onExport && reading.id.exportName) || undefined));
    if (withDeclaration) places.unshift(...(await definitionsOf(session, file, reading, wrapper?.name)));
  } else if (declared) {
    places = codesNaming(session, declared.moduleName, declared.name);
    if (withDeclaration) places.unshift(declared.place);
  }
  return places.map((place) => session.found(place));
}
