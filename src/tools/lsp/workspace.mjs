import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { ProjectProcess, SETUP_FILES } from './project-process.mjs';
import { Watcher } from './watcher.mjs';

/** @import { Connection } from 'vscode-languageserver' */
/** @import { Uris } from './shared/uris.mjs' */

/** @param {string} folder Whether it declares namespaces, or has a configuration. */
function isProject(folder) {
  if (SETUP_FILES.some((name) => name !== 'package.json' && existsSync(join(folder, name)))) return true;
  try {
    // Not parsed, so that a project stays one while its package.json is broken.
    return /"(?:latelink|teqfw)"\s*:\s*\{/.test(readFileSync(join(folder, 'package.json'), 'utf8'));
  } catch {
    return false;
  }
}

/** The projects that the editor has open, and what they say of each file. */
export class Workspace {
  /** @type {Map<string, ProjectProcess>} By folder. */
  #projects = new Map();
  /** @type {Map<string, string>} The open documents. */
  #texts = new Map();
  /** @type {Map<string, string>} The diagnostics that the editor has, as JSON. */
  #published = new Map();
  /** @type {Set<string>} Edited since then: the editor may have moved or dropped what it had. */
  #edited = new Set();
  /** @type {Watcher | undefined} */
  #watcher;
  #connection;
  #uris;

  /**
   * @param {Connection} connection
   * @param {Uris} uris
   */
  constructor(connection, uris) {
    this.#connection = connection;
    this.#uris = uris;
  }

  watchDisk() {
    this.#watcher = new Watcher((path) => this.fileChanged(path));
  }

  /** Starts the projects of the workspace's folders and of the open files, and stops those that are no more. */
  survey() {
    for (const [folder, project] of this.#projects) {
      if (isProject(folder) && this.#isAdmitted(folder)) continue;
      this.#projects.delete(folder);
      project.stop();
    }
    for (const path of [...this.#uris.folders.keys(), ...this.#texts.keys()]) this.#open(path);
  }

  /** @param {string} folder A configuration is run, so a file that is merely opened from elsewhere starts none. */
  #isAdmitted(folder) {
    const folders = [...this.#uris.folders.keys()];
    return !folders.length || folders.some((own) => isWithin(folder, own) || isWithin(own, folder));
  }

  /** @param {string} path Gives the nearest project above it, and never one that is merely installed. */
  #open(path) {
    let [folder] = path.split(`${sep}node_modules${sep}`);
    for (; !this.#projects.has(folder) && !isProject(folder); folder = dirname(folder))
      if (dirname(folder) === folder) return undefined;
    if (!this.#projects.has(folder) && this.#isAdmitted(folder)) {
      this.#watcher?.add(folder);
      const project = new ProjectProcess(folder, {
        openDocuments: () => [...this.#texts].map(([path, text]) => ({ kind: 'text', path, text })),
        log: (text) => this.#connection.console.log(text),
        opened: ({ folders }) => this.#watcher?.add(folder, folders.slice(1)),
        diagnosed: (paths) => this.#publish(paths),
      });
      this.#projects.set(folder, project);
    }
    return this.#projects.get(folder);
  }

  /** @param {string} path The projects that hold it, its own first. */
  projectsOf(path) {
    const sharing = [...this.#projects.values()].filter((project) => project.covers(path));
    return [...new Set([this.#open(path) ?? [], sharing].flat())];
  }

  /** @type {(path: string, text: string | undefined) => void} */
  setText(path, text) {
    if (text === undefined) this.#texts.delete(path);
    else this.#texts.set(path, text);
    this.#edited.add(path);
    for (const project of this.#projects.values()) project.tell({ kind: 'text', path, text });
    if (text !== undefined) this.#open(path);
  }

  /** @param {string} path */
  fileChanged(path) {
    for (const project of this.#projects.values()) project.tell({ kind: 'changed', path });
    if (SETUP_FILES.includes(basename(path)) || [...this.#projects.keys()].some((folder) => isWithin(folder, path)))
      this.survey();
  }

  close() {
    for (const project of this.#projects.values()) project.stop();
    this.#projects.clear();
  }

  /** @param {string[]} paths */
  #publish(paths) {
    const projects = [...this.#projects.values()];
    const edited = [...this.#edited].filter((path) => projects.some((project) => project.covers(path)));
    for (const path of new Set([...paths, ...edited])) {
      const all = projects.flatMap((project) => project.diagnostics.get(path) ?? []);
      const diagnostics = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
      const json = JSON.stringify(diagnostics);
      if (!this.#edited.delete(path) && json === (this.#published.get(path) ?? '[]')) continue;
      this.#published.set(path, json);
      this.#connection.sendDiagnostics({ uri: this.#uris.uriOf(path), diagnostics }).catch(() => {});
    }
  }
}
