// Renames a named export: where it is declared, in the codes that name it, and in the files that import it.
import { didYouMean, nearest } from '../../core/seam/shared.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { aliasChain, readCode } from '../analysis/mentions/reading.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { declarationsOf } from '../analysis/resolver/endings.mjs';
import { moveOfSource, noteSource } from './built.mjs';
import { noteShared, searchedFiles } from './bystanders.mjs';
import { rewriteCodes } from './codes.mjs';
import { renameDeclaration } from './declaration.mjs';
import { Draft, escaped } from './draft.mjs';
import { Exporters, noteName, renameInImporters } from './importers.mjs';
import { patternsIn } from './patterns.mjs';
import { noteBrokenSettings } from './settings.mjs';
import { noteCode, rereadCodes, sourceOf } from './verify.mjs';

/** @import { DepId } from '../../../types.js' */
/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { ExportJob } from './importers.mjs' */
/** @import { Edit, Rename, Respelling } from './types.js' */

/** @type {(codes: ProjectCodes, moduleName: string, from: string, to: string) => string} The file that declares it. */
function declaringFile(codes, moduleName, from, to) {
  const { reader, files, project } = codes.model;
  const listed = codes.pathOf(moduleName);
  if (!listed || !files.isFile(listed)) throw new Failure(`There is no module '${moduleName}'`);
  const path = files.realPath(listed);
  if (![...codes.roots.values()].some((folder) => isWithin(listed, folder)))
    throw new Failure(`'${moduleName}' is under none of the project's own roots`);
  if (from === 'default' || to === 'default')
    throw new Failure('A default export has no name to change', 'Rename the module, or edit the export by hand');
  if (to === 'then') throw new Failure("A module cannot export 'then': import() would call it");
  const source = reader.read(path);
  if (source.error) throw new Failure(`Cannot parse ${project.show(path)}: ${source.error.message}`);
  const { owners: exports } = reader.namesOf(source);
  if (exports.has(to)) throw new Failure(`'${moduleName}' exports '${to}' already`);
  if (!exports.has(from))
    throw new Failure(`'${moduleName}' has no export '${from}'`, didYouMean(nearest(from, exports.keys())));
  if (!source.exports.has(from))
    throw new Failure(`'${moduleName}' only hands on '${from}', with export *`, 'Rename it where it is declared');
  return path;
}

/** @type {(job: ExportJob, moduleName: string, leadsThere: (id: DepId) => boolean) => Respelling} */
const respellingOf = ({ from, to }, moduleName, leadsThere) => ({
  words: [`${moduleName}__${from}`, from, `_${to}`],
  leftover: new RegExp(`(?<=\\b${escaped(moduleName)}(?:__|\\w*\\$+\\w*_))${from}\\b`, 'g'),
  respell({ id, exported, wrappers }) {
    /** @type {Edit[]} */
    const edits = wrappers.filter(({ name }) => name === from).map(({ start, end }) => ({ start, end, text: to }));
    const isWrapper = edits.length > 0;
    if (exported && id.exportName === from) edits.unshift({ ...exported, text: to });
    if ((!edits.length && !id.wrappers.includes(to)) || !leadsThere(id)) return [];
    if (id.wrappers.includes(to)) throw new Failure(`The export would take the place of the wrapper '${to}'`);
    if (isWrapper && to.includes('_')) throw new Failure(`'${from}' is used as a wrapper, whose name can hold no '_'`);
    return edits;
  },
});

/**
 * Lists the codes that reach the export without a part that could be rewritten: one that gives the whole module, whose
 * exports are then read by name; a pattern, which serves other modules too; and one that a hook or a
 * package sends there.
 * @type {(job: ExportJob, exporters: Exporters, leadsThere: (id: DepId) => boolean) => Promise<void>}
 */
async function noteIndirectCodes(job, exporters, leadsThere) {
  const { codes, draft, from, to } = job;
  const names = codes.model.modules.flatMap(({ name, path }) =>
    name && exporters.paths.has(codes.model.files.realPath(path)) ? name : [],
  );
  for (const file of codes.filesWith([...names, ...codes.config.aliases.keys()])) {
    const reading = codes.findingsIn(file).readings.find(({ id, mention, collection }) => {
      return (
        !collection && !id.exportName && /deps|signature|request|mock|contribution/.test(mention.role) && leadsThere(id)
      );
    });
    if (reading && !noteName(job, file, `(?<=[.{,]\\s*|\\[['"])`))
      noteCode(draft, { file, reading }, `'${reading.mention.code}' gives the whole module, so '${from}' may be read`);
  }
  /** @param {DepId} id */
  const mayRead = ({ exportName, wrappers }) =>
    (exportName ?? from) === from || wrappers.includes(from) || wrappers.includes(to);
  for (const { pattern, ...source } of await patternsIn(codes)) {
    if (mayRead(pattern.id) && names.some((name) => codes.matches(pattern, name)))
      noteCode(draft, source, `'${source.reading.mention.code}' has the module among its members`);
  }
  const analysis = await codes.model.analyse();
  for (const link of analysis.links) {
    const { edge, node } = link;
    if (!exporters.paths.has(analysis.stubs.get(node.record?.url ?? '')?.source?.realPath ?? '')) continue;
    const written = readCode(codes.config, edge.code)?.id;
    const isDirect = written && leadsThere(written) && written.exportName === edge.id.exportName;
    const source = !isDirect && mayRead(edge.id) && sourceOf(codes, analysis, link);
    if (source) noteCode(draft, source, `'${edge.code}' reaches the export through a hook or a package`);
  }
}

/** @type {(codes: ProjectCodes, moduleName: string, from: string, to: string) => Promise<Rename>} */
export async function renameExport(codes, moduleName, from, to) {
  const { files } = codes.model;
  const path = declaringFile(codes, moduleName, from, to);
  const draft = new Draft();
  const job = { codes, draft, from, to };
  const companions = [declarationsOf(path), moveOfSource(codes, { from: path, to: path })?.from ?? path];
  const declaring = [...new Set([path, ...companions.filter((one) => files.isFile(one))])];
  const exporters = new Exporters(job, declaring);
  /** @param {DepId} id */
  const leadsThere = (id) => {
    const listed = codes.pathOf(String(aliasChain(codes.config, id).at(-1)));
    return Boolean(listed && exporters.paths.has(files.realPath(listed)));
  };

  for (const one of declaring) renameDeclaration(job, codes.file(one));
  noteSource(codes, draft, path);
  noteShared(codes, draft, [path]);
  const searched = searchedFiles(codes);
  renameInImporters(job, exporters, searched);
  noteBrokenSettings(codes, draft);
  await noteIndirectCodes(job, exporters, leadsThere);
  const respelling = respellingOf(job, moduleName, leadsThere);
  await rewriteCodes(codes, draft, respelling, searched);
  for (const file of draft.editedFiles) rereadCodes(codes, draft, file, respelling);
  return draft.finish([]);
}
