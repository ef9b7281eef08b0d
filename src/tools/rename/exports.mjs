import { didYouMean, nearest } from '../../core/seam/shared.mjs';
import { Outline } from '../analysis/mentions/outline.mjs';
import { parseSource } from '../analysis/mentions/parse.mjs';
import { aliasChain } from '../analysis/mentions/reading.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { Failure } from '../analysis/base/failure.mjs';
import { boundBy, keyOf, nameOf } from '../analysis/source/syntax.mjs';
import { parentsIn, renameVariable, writeKey, writeName, writePair } from './bindings.mjs';
import { rewriteCodes } from './codes.mjs';
import { Draft, escaped } from './draft.mjs';
import { specifierIn, targetOf } from './specifiers.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { Syntax } from '../analysis/source/syntax.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Edit, Rename } from './types.js' */
/** @typedef {{ codes: ProjectCodes, draft: Draft, from: string, to: string }} Job */

const DESCRIPTOR = /^__(?:deps|link|routes)__$/;

/** @param {Syntax} node */
const isExports = (node) => node?.name === 'exports' || (node?.object?.name === 'module' && keyOf(node) === 'exports');

/** @type {(job: Job, file: SourceText) => void} The declaration, and the keys of the descriptors. */
function renameDeclaration({ draft, from, to }, file) {
  const program = parseSource(file);
  const [outline, parents] = [new Outline(program), parentsIn(program)];
  /** @type {(object: Syntax, isDescriptor?: boolean) => void} */
  const renameKey = (object, isDescriptor) => {
    for (const property of outline.resolve(object)?.properties ?? []) {
      if (!property.key) renameKey(property.argument, isDescriptor);
      // In a flat `__deps__` the key is the name of a dependency.
      else if (keyOf(property) === from && !(isDescriptor && outline.textOf(property.value) !== undefined))
        writeKey(draft, file, property, to);
    }
  };
  let declared = false;
  for (const [node, parent] of parents) {
    const name =
      node.id?.name ??
      (node.exported && nameOf(node.exported)) ??
      ((node.key || node.left?.property) && keyOf(node.left ?? node));
    if (DESCRIPTOR.test(name)) renameKey(node.init ?? node.local ?? node.right ?? node.value, true);
    if (node.type === 'ExportSpecifier' && name === from)
      writePair(draft, file, [node.local, node.exported], [nameOf(node.local), to], ' as ');
    else if (node.type === 'ExportAllDeclaration' && name === from) writeName(draft, file, node.exported, to);
    else if (node.type === 'MemberExpression' && isExports(node.object) && keyOf(node) === from)
      writeName(draft, file, node.property, to);
    else if (node.type === 'AssignmentExpression' && isExports(node.left)) renameKey(node.right);
    else if (node.callee && isExports(node.arguments[0]) && node.arguments[1]?.value === from)
      writeName(draft, file, node.arguments[1], to);
    else if (parent?.type === 'ExportNamedDeclaration' && parent.declaration === node) {
      const patterns = (node.declarations ?? [node]).map((/** @type {Syntax} */ { id }) => id);
      declared ||= patterns.flatMap(boundBy).some((/** @type {Syntax} */ identifier) => identifier.name === from);
    }
  }
  if (!declared) return;
  for (const node of parents.keys()) {
    // `export { Old as Other }`, beside the declaration.
    if (node.type === 'ExportSpecifier' && node.local.name === from && !parents.get(node).source)
      writePair(draft, file, [node.local, node.exported], [to, nameOf(node.exported)], ' as ');
  }
  renameVariable(draft, file, parents, from, to);
  const inJsDoc = new RegExp(`(?<=\\*\\s@\\w+\\s*\\{[^}\\n]*)(?<![\\w$.'"])${from}(?![\\w$]|\\??:)`, 'g');
  for (const { index } of file.text.matchAll(inJsDoc)) draft.edit(file, { start: index, end: index + from.length }, to);
}

/** @type {(job: Job, file: SourceText, exporters: Set<string>) => void} An importer keeps its own name for it. */
function renameImports({ codes, draft, from, to }, file, exporters) {
  /** @param {unknown} specifier */
  const leadsThere = (specifier) => {
    const target = typeof specifier === 'string' && targetOf(specifier, file.path, codes.model.files);
    return Boolean(target && exporters.has(codes.model.files.realPath(target)));
  };
  for (const { 0: all, 2: specifier, index } of file.text.matchAll(
    new RegExp(`import\\((['"])(.*?)\\1\\)\\.${from}\\b`, 'g'),
  ))
    if (leadsThere(specifier))
      draft.edit(file, { start: index + all.length - from.length, end: index + all.length }, to);
  if (codes.findingsIn(file).error || file.path.endsWith('.json')) return;
  const program = parseSource(file);
  const [outline, parents] = [new Outline(program), parentsIn(program)];
  const namespaces = new Set();
  for (const { source, specifiers = [] } of program.body) {
    for (const { type, local, imported, exported } of leadsThere(source?.value) ? specifiers : []) {
      if (type === 'ImportNamespaceSpecifier') namespaces.add(local.name);
      /** @type {Syntax[]} */
      const sides = imported ? [imported, local] : [local, exported];
      if (sides[1] && nameOf(sides[0]) === from) writePair(draft, file, sides, [to, nameOf(sides[1])], ' as ');
    }
  }
  /** @param {Syntax} node */
  const isModule = (node) =>
    node && (namespaces.has(node.name) || leadsThere(specifierIn(outline.resolve(node))?.value));
  for (const [node, parent] of parents) {
    if (node.type === 'MemberExpression' && keyOf(node) === from && isModule(node.object))
      writeName(draft, file, node.property, to);
    else if (node.type === 'TSQualifiedName' && node.right.name === from && namespaces.has(node.left.name))
      writeName(draft, file, node.right, to);
    else if (parent?.type === 'ObjectPattern' && node.key && keyOf(node) === from && isModule(parents.get(parent).init))
      writeKey(draft, file, node, to);
  }
}

/** @type {(job: Job, path: string) => Set<string>} The file, and those that hand the export on with `export *`. */
function exportersOf({ codes, from, to }, path) {
  const { reader, files, project } = codes.model;
  const barrels = codes.filesWith(['export *', 'export*', '__exportStar']).filter((file) => {
    const { owners } = reader.namesOf(reader.read(file.path));
    if (owners.get(from)?.realPath !== path) return false;
    if (owners.has(to)) throw new Failure(`${project.show(file.path)} exports '${to}' already`);
    return true;
  });
  return new Set([path, ...barrels.map((file) => file.path)].map((one) => files.realPath(one)));
}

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

/** @type {(codes: ProjectCodes, moduleName: string, from: string, to: string) => Promise<Rename>} */
export async function renameExport(codes, moduleName, from, to) {
  const { config, model } = codes;
  const path = declaringFile(codes, moduleName, from, to);
  const job = { codes, draft: new Draft(), from, to };
  const exporters = exportersOf(job, path);
  const declarations = path.replace(/\.([cm]?)js$/, '.d.$1ts');
  for (const one of new Set([path, declarations])) if (model.files.isFile(one)) renameDeclaration(job, codes.file(one));

  /** @param {import('../../../types.js').DepId} id */
  const leadsThere = (id) =>
    exporters.has(model.files.realPath(codes.pathOf(String(aliasChain(config, id).at(-1))) ?? '/'));
  for (const file of codes.filesWith([from])) {
    renameImports(job, file, exporters);
    // A module that was injected whole, or imported for its types, is read by name.
    const holdsWhole = codes.findingsIn(file).readings.some(({ id, mention }) => {
      return !id.exportName && /deps|signature|request|mock/.test(mention.role) && leadsThere(id);
    });
    const pattern = holdsWhole ? `(?<=[.{,]\\s*)${from}\\b` : `(?<=@import\\s*\\{[^}]*)\\b${from}\\b`;
    for (const { index } of file.text.matchAll(new RegExp(pattern, 'g')))
      job.draft.note(file, { start: index, end: index + from.length }, `'${from}' may be the export`);
  }
  await rewriteCodes(codes, job.draft, {
    words: [`${moduleName}__${from}`, from],
    leftover: new RegExp(`(?<=\\b${escaped(moduleName)}(?:__|\\w*\\$+\\w*_))${from}\\b`, 'g'),
    respell({ id, exported, wrappers }) {
      /** @type {Edit[]} */
      const edits = wrappers.filter(({ name }) => name === from).map(({ start, end }) => ({ start, end, text: to }));
      const isWrapper = edits.length > 0;
      if (exported && id.exportName === from) edits.unshift({ ...exported, text: to });
      if ((!edits.length && !id.wrappers.includes(to)) || !leadsThere(id)) return [];
      if (id.wrappers.includes(to)) throw new Failure(`The export would take the place of the wrapper '${to}'`);
      if (isWrapper && to.includes('_'))
        throw new Failure(`'${from}' is used as a wrapper, whose name can hold no '_'`);
      return edits;
    },
  });
  return job.draft.finish([]);
}
