// A project as the editor has it now: the disk, with the text of the open documents laid over it.
import { sep } from 'node:path';
import { ProjectCodes, isWithin } from '../../analysis/model/project-codes.mjs';
import { folderOf } from '../../analysis/project/survey.mjs';
import { Positions } from './positions.mjs';

/** @import { ProjectModel } from '../../analysis/model/model.mjs' */
/** @import { Place, Problem } from '../../analysis/project/types.js' */
/** @import { At, Change, Found } from '../shared/types.js' */

export class Session {
  positions = new Positions();
  /** It counts the changes. */
  revision = 0;
  /** @type {Promise<Problem[]> | undefined} */
  #problems;
  #onChange;

  /**
   * @param {ProjectModel} model
   * @param {() => void} onChange
   */
  constructor(model, onChange) {
    const { project, config, files, reader } = model;
    this.#onChange = onChange;
    this.model = model;
    this.codes = new ProjectCodes(model);
    /** @param {string} path */
    const isInstalled = (path) => !isWithin(project.folder, path) && path.includes(`${sep}node_modules${sep}`);
    // A workspace's package is reached through node_modules, and lies outside it.
    const roots = config.roots
      .flatMap((root) => folderOf(root) ?? [])
      .map((folder) => files.realPath(folder.slice(0, -1)));
    /** The project's own, then those of its roots. */
    this.folders = [project.folder, ...roots.filter((folder) => !isInstalled(folder))];

    const imported = new Set(project.configFile ? [files.realPath(project.configFile)] : []);
    for (const from of imported) {
      for (const { path, specifier } of reader.read(from).imports)
        if (path && /^[.#]/.test(specifier)) imported.add(files.realPath(path));
    }
    /** The configuration, and the project's files that it imports. */
    this.configFiles = [...imported];
  }

  /** @param {Change} change It is passed over if it does not concern this project. */
  apply(change) {
    const { path } = change;
    const isNear = this.folders.some((folder) => isWithin(path, folder) || isWithin(folder, path));
    if (isNear || this.model.files.resolver.tsconfigs.read.has(path)) this.#change(change);
  }

  /** The editor may be late in telling of a change on the disk, or never tell. An edit must not depend on that. */
  catchUp() {
    for (const path of this.codes.unnoticedChanges()) this.#change({ kind: 'changed', path });
  }

  /** @param {Change} change */
  #change(change) {
    const { path } = change;
    if (change.kind === 'changed') this.codes.fileChanged(path);
    else {
      this.positions.marked[change.text?.startsWith('\uFEFF') ? 'add' : 'delete'](path);
      this.codes.setText(path, change.text);
    }
    this.revision++;
    this.#problems = undefined;
    this.#onChange();
  }

  /** An editor asks for fixes at every move of the cursor. */
  problems() {
    return (this.#problems ??= this.model.problems());
  }

  /** @param {At} at */
  locate({ path, position }) {
    const file = this.codes.file(path);
    return { file, offset: this.positions.offsetAt(file, position) };
  }

  /** @type {(place: Place) => Found} */
  found(place) {
    const path = this.model.files.realPath(place.file.path);
    const file = path === place.file.path ? place.file : { path, text: place.file.text };
    return { path, range: this.positions.rangeOf(file, place) };
  }
}
