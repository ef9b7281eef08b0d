// Follows a renamed export into the files that import its module. Where a file takes the module whole, each use of it
// is followed until it is seen to read some export. A use that cannot be followed is listed.
import { dirname } from 'node:path';
import { Failure } from '../analysis/base/failure.mjs';
import { isMarkup, parseSource } from '../analysis/mentions/parse.mjs';
import { isFunctionNode, keyOf, nameOf, stringOf, unwrap } from '../analysis/source/syntax.mjs';
import { parentsIn, usesOf, writeKey, writeName, writePair } from './bindings.mjs';
import { likelySpecifiersIn, specifierIn } from './specifiers.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { AnyNode } from '../analysis/source/nodes.js' */
/** @import { Draft } from './draft.mjs' */
/** @typedef {{ codes: ProjectCodes, draft: Draft, from: string, to: string }} ExportJob */

/** The files that give the export: those that declare it, and those that hand it on with `export *`. */
export class Exporters {
  /** @type {Map<string, string[]>} By folder and specifier. */
  #targets = new Map();
  #files;

  /**
   * @param {ExportJob} job
   * @param {string[]} declaring
   */
  constructor({ codes, from, to }, declaring) {
    const { reader, files, project } = codes.model;
    this.#files = files;
    this.paths = new Set(declaring);
    this.isCommonJs = Boolean(reader.read(declaring[0]).commonJs);
    const barrels = codes.filesWith(['export *', 'export*', '__exportStar']).map(({ path }) => reader.read(path));
    // A barrel may hand on what another one does, so the set is gone through as it grows.
    for (const exporter of this.paths) {
      for (const barrel of barrels) {
        const { owners } = reader.namesOf(barrel);
        const isStarred = barrel.stars.some(({ specifier }) =>
          this.#targetsOf(specifier, barrel.path).includes(exporter),
        );
        const handsOn = owners.has(from) ? owners.get(from)?.realPath === exporter : isStarred;
        if (!handsOn || this.paths.has(barrel.realPath)) continue;
        if (owners.has(to)) throw new Failure(`${project.show(barrel.path)} exports '${to}' already`);
        this.paths.add(barrel.realPath);
      }
    }
  }

  /** @type {(specifier: string | undefined, parent: string) => boolean} */
  areAt(specifier, parent) {
    return specifier !== undefined && this.#targetsOf(specifier, parent).some((path) => this.paths.has(path));
  }

  /** @type {(specifier: string, parent: string) => string[]} */
  #targetsOf(specifier, parent) {
    const key = `${dirname(parent)}\0${specifier}`;
    const targets =
      this.#targets.get(key) ??
      this.#files.resolver.targetsOf(specifier, parent).map((one) => this.#files.realPath(one));
    this.#targets.set(key, targets);
    return targets;
  }
}

/** The uses of a whole module in one file. */
class WholeModule {
  /** @type {Set<AnyNode>} */
  #followed = new Set();
  #job;
  #file;
  #parents;

  /**
   * @param {ExportJob} job
   * @param {SourceText} file
   * @param {Map<AnyNode, AnyNode>} parents
   */
  constructor(job, file, parents) {
    this.#job = job;
    this.#file = file;
    this.#parents = parents;
  }

  /** @param {AnyNode} node It gives the module, or a promise of it. */
  follow(node) {
    const parent = this.#parents.get(node);
    if (!parent || this.#followed.has(node) || parent.type === 'ExpressionStatement') return;
    this.#followed.add(node);
    const { draft, from, to } = this.#job;
    if (parent.type === 'AwaitExpression' || unwrap(parent) !== parent) this.follow(parent);
    else if (parent.type === 'TSQualifiedName') {
      if (parent.right.name === from) writeName(draft, this.#file, parent.right, to);
    } else if (parent.object === node && parent.property) this.#followMember(parent, parent.property);
    else if (parent.type === 'VariableDeclarator' && parent.init === node) {
      const statement = this.#parents.get(parent);
      if (parent.id.name && statement && this.#parents.get(statement)?.type === 'ExportNamedDeclaration')
        this.lose(node);
      this.bind(parent.id);
    } else this.lose(node);
  }

  /** @param {AnyNode | undefined} pattern It is given the module. */
  bind(pattern) {
    const { draft, from, to } = this.#job;
    if (pattern?.type === 'Identifier') for (const use of usesOf(pattern, this.#parents)) this.follow(use);
    else if (pattern?.type === 'ObjectPattern') {
      for (const property of pattern.properties) {
        if (property.type !== 'Property' || keyOf(property) === undefined) this.lose(property);
        else if (keyOf(property) === from) writeKey(draft, this.#file, property, to);
      }
    } else if (pattern) this.lose(pattern);
  }

  /** @param {AnyNode} node From here on, the module cannot be followed. */
  lose({ start }) {
    this.#job.draft.note(
      this.#file,
      { start, end: start },
      `the module is used whole, so '${this.#job.from}' may be read`,
    );
  }

  /** @type {(member: AnyNode, property: AnyNode) => void} */
  #followMember(member, property) {
    const [name, call] = [keyOf(member), this.#parents.get(member)];
    const callback = call?.callee === member ? call.arguments[0] : undefined;
    if (name === this.#job.from) writeName(this.#job.draft, this.#file, property, this.#job.to);
    else if (name === 'then' && isFunctionNode(callback)) this.bind(callback.params[0]);
    else if (name === undefined || name === 'then') this.lose(member);
    else if (call && callback && (name === 'catch' || name === 'finally')) this.follow(call);
  }
}

/** @type {(job: ExportJob, file: SourceText, exporters: Exporters) => void} An importer keeps its own name for it. */
function renameImports(job, file, exporters) {
  const { codes, draft, from, to } = job;
  const inTypes = new RegExp(`import\\((['"])(.*?)\\1\\)\\.${from}(?![\\w$])`, 'g');
  for (const { 0: all, 2: specifier, index } of file.text.matchAll(inTypes))
    if (exporters.areAt(specifier, file.path))
      draft.edit(file, { start: index + all.length - from.length, end: index + all.length }, to);
  if (codes.findingsIn(file).error) return;
  const parents = parentsIn(parseSource(file));
  const whole = new WholeModule(job, file, parents);
  for (const [node, parent] of parents) {
    const { written, kind } = specifierIn(node) ?? {};
    const specifier = stringOf(written) ?? (written?.expressions?.length ? undefined : written?.quasis?.[0].value.raw);
    if (kind === 'url' || !exporters.areAt(specifier, file.path)) continue;
    if (node.type === 'TSExternalModuleReference') whole.bind(parent.id ?? undefined);
    else if (node.type === 'ExportAllDeclaration') {
      if (node.exported) whole.lose(node);
    } else if (node.callee && keyOf(node.callee) === 'resolve') continue;
    // A mock's second argument stands in for the module.
    else if (kind === 'mock' && node.arguments?.[1]) whole.lose(node.arguments[1]);
    else if (!node.specifiers) whole.follow(node);
    for (const one of node.specifiers ?? []) {
      const [theirs, ours] = one.type === 'ExportSpecifier' ? [one.local, one.exported] : [one.imported, one.local];
      if (theirs && nameOf(theirs) === from) writePair(draft, file, [theirs, ours], [to, nameOf(ours)], ' as ');
      // The default export of CommonJS holds all the others.
      else if (!theirs && (one.type === 'ImportNamespaceSpecifier' || exporters.isCommonJs)) whole.bind(ours);
    }
  }
  if (isMarkup(file.path)) noteName(job, file, '(?<=\\.)');
}

/** @type {(job: ExportJob, file: SourceText, before: string) => boolean} Lists the old name where `before` matches. */
export function noteName({ draft, from }, file, before) {
  const found = [...file.text.matchAll(new RegExp(`${before}(?<![\\w$])${from}(?![\\w$])`, 'g'))];
  for (const { index } of found)
    draft.note(file, { start: index, end: index + from.length }, `'${from}' may be the export`);
  return found.length > 0;
}

/** @type {(job: ExportJob, exporters: Exporters, searched: import('./bystanders.mjs').Searched[]) => void} */
export function renameInImporters(job, exporters, searched) {
  for (const { file } of searched) {
    if (!likelySpecifiersIn(file).some((specifier) => exporters.areAt(specifier, file.path))) continue;
    if (!job.codes.paths.has(file.path)) noteName(job, file, '');
    else if (!file.path.endsWith('.json')) {
      renameImports(job, file, exporters);
      noteName(job, file, '(?<=@import\\s*\\{[^}]*)');
    }
  }
}
