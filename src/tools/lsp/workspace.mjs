// The projects that the editor has open, its documents, and the diagnostics that it has been sent.
import { existsSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { declaresNamespaces } from '../analysis/mentions/sources.mjs';
import { SETUP_FILES, isWithin } from '../analysis/model/project-codes.mjs';
import { CONFIG_FILES } from '../analysis/project/setup.mjs';
import { readText } from '../analysis/source/files.mjs';
import { ProjectProcess } from './project-process.mjs';
import { Uris } from './shared/uris.mjs';
import { Watcher } from './watcher.mjs';

/** @import { Connection, Diagnostic } from 'vscode-languageserver' */
/** @import { TextDocument } from 'vscode-languageserver-textdocument' */
/** @typedef {{ textDocument: { uri: string } }} Request */

/** @param {string} folder */
const isProject = (folder) => CONFIG_FILES.some((name) => existsSync(join(folder, name))) || declaresNamespaces(folder);

export class Workspace {
  uris = new Uris();
  /** @type {Map<string, TextDocument>} Those that are open, by real path. */
  documents = new Map();
  /** It counts the changes to their texts. */
  revision = 0;
  /** Whether the editor can show a tag on a diagnostic. */
  takesTags = false;
  /** @type {Map<string, ProjectProcess>} By folder. */
  #projects = new Map();
  /** @type {Map<string, string>} The diagnostics that the editor has, as JSON. */
  #published = new Map();
  /** @type {Set<string>} Edited since then: the editor may have moved or dropped what it had. */
  #edited = new Set();
  #watcher = new Watcher((path) => this.fileChanged(path));
  #editorWatches = true;
  #connection;

  /** @param {Connection} connection */
  constructor(connection) {
    this.#connection = connection;
  }

  /** For an editor that reports no changes on the disk. */
  watchDisk() {
    this.#editorWatches = false;
    for (const project of this.#projects.values()) this.#watch(project);
  }

  /** @param {ProjectProcess} project Even an editor that watches does so only in the folders of its workspace. */
  #watch({ folders }) {
    const watched = this.#editorWatches ? [...this.uris.folders.keys()] : [];
    for (const [index, folder] of folders.entries())
      if (!watched.some((own) => isWithin(folder, own))) this.#watcher.add(folder, index ? [folder] : []);
  }

  /** Starts the projects of the workspace's folders and of the open files, and stops those that are no more. */
  survey() {
    for (const [folder, project] of this.#projects) {
      if (isProject(folder) && this.#isAdmitted(folder)) continue;
      this.#projects.delete(folder);
      project.stop();
    }
    for (const path of [...this.uris.folders.keys(), ...this.documents.keys()]) this.#open(path);
  }

  /** @param {string} folder A configuration is run, so a file that is merely opened from elsewhere starts none. */
  #isAdmitted(folder) {
    const folders = [...this.uris.folders.keys()];
    return !folders.length || folders.some((own) => isWithin(folder, own) || isWithin(own, folder));
  }

  /** @param {string} path Gives the nearest project above it, and never one that is merely installed. */
  #open(path) {
    let [folder] = path.split(`${sep}node_modules${sep}`);
    for (; !this.#projects.has(folder) && !isProject(folder); folder = dirname(folder))
      if (dirname(folder) === folder) return undefined;
    if (!this.#projects.has(folder) && this.#isAdmitted(folder)) {
      const project = new ProjectProcess(folder, {
        openDocuments: () => [...this.documents].map(([path, one]) => ({ kind: 'text', path, text: one.getText() })),
        log: (text) => this.#connection.console.log(text),
        opened: (opened) => this.#watch(opened),
        diagnosed: (paths) => this.#publish(paths),
      });
      this.#projects.set(folder, project);
      this.#watch(project);
    }
    return this.#projects.get(folder);
  }

  /** @param {string} path The projects that hold it, its own first. */
  projectsOf(path) {
    const sharing = [...this.#projects.values()].filter((project) => project.covers(path));
    return [...new Set([this.#open(path) ?? [], sharing].flat())];
  }

  /** @type {<Params extends Request>(method: string, request: Params) => Promise<any>} Asks the document's own project. */
  async ask(method, request) {
    return (await this.askAll(method, request, 1))[0] ?? null;
  }

  /** @type {(method: string, request: Request, most?: number) => Promise<any[]>} Asks each project that holds it. */
  async askAll(method, { textDocument, ...params }, most) {
    const path = this.uris.pathOf(textDocument.uri);
    const projects = path ? this.projectsOf(path).slice(0, most) : [];
    return (await Promise.all(projects.map((project) => project.ask(method, { ...params, path })))).filter(Boolean);
  }

  /** @param {string} path As the editor has it, or else the disk. */
  textOf(path) {
    try {
      return this.documents.get(path)?.getText() ?? readText(path);
    } catch {
      return '';
    }
  }

  /** @type {(path: string, document: TextDocument | undefined) => void} There is none once it is closed. */
  setDocument(path, document) {
    const text = document?.getText();
    // To open a file as the disk has it, as a preview does, changes no text.
    if (this.documents.has(path) || text !== this.textOf(path)) this.revision++;
    if (document) this.documents.set(path, document);
    else this.documents.delete(path);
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

  /** @type {(diagnostic: Diagnostic) => Diagnostic} Without what the editor cannot show. */
  forEditor(diagnostic) {
    return this.takesTags ? diagnostic : { ...diagnostic, tags: undefined };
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
      const diagnostics = [...new Map(all.map((one) => [JSON.stringify(one), this.forEditor(one)])).values()];
      const json = JSON.stringify(diagnostics);
      if (!this.#edited.delete(path) && json === (this.#published.get(path) ?? '[]')) continue;
      this.#published.set(path, json);
      this.#connection.sendDiagnostics({ uri: this.uris.uriOf(path), diagnostics }).catch(() => {});
    }
  }
}
