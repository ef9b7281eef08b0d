// Runs one project in a process of its own. There its configuration may print, throw, exit or hang without harm to the
// protocol, and a new process is the only way to import it afresh.
import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { SETUP_FILES, isWithin } from '../analysis/model/project-codes.mjs';

/** @import { ChildProcess } from 'node:child_process' */
/** @import { Diagnostic } from 'vscode-languageserver' */
/** @import { Change, FromProject } from './shared/types.js' */

/**
 * @typedef {object} Listener
 * @property {() => Change[]} openDocuments
 * @property {(text: string) => void} log
 * @property {(project: ProjectProcess) => void} opened
 * @property {(paths: string[]) => void} diagnosed
 */

const OPENING_LIMIT = 20_000;

/** A save is often several writes. */
const SETTLING_TIME = 30;

/** A change to one of these means that packages were installed. */
const INSTALL = /^(?:package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?|node_modules)$/;

export class ProjectProcess {
  /** @type {Map<string, Diagnostic[]>} */
  diagnostics = new Map();
  /** @type {string[]} */
  #configFiles = [];
  /** @type {ChildProcess | undefined} None while the project is broken. */
  #child;
  /** @type {NodeJS.Timeout | undefined} */
  #restart;
  /** @type {Map<number, { method: string, params: unknown, resolve(result: any): void, reject(error: Error): void }>} */
  #pending = new Map();
  #requests = 0;
  #hasSpoken = false;
  #listener;

  /**
   * @param {string} folder
   * @param {Listener} listener
   */
  constructor(folder, listener) {
    this.folder = folder;
    this.folders = [folder];
    this.#listener = listener;
    this.#start();
  }

  /** @param {string} path */
  covers(path) {
    return this.folders.some((folder) => isWithin(path, folder));
  }

  /** @param {Change} change */
  tell(change) {
    const { kind, path } = change;
    const isSetup =
      SETUP_FILES.includes(basename(path)) || (INSTALL.test(basename(path)) && isWithin(this.folder, dirname(path)));
    // Any source may be what a broken configuration lacks.
    const mayMend = !this.#child && /\.(?:[cm]?[jt]s|json|env)$/.test(path);
    const matters =
      this.#configFiles.includes(path) ||
      ((isSetup || mayMend) && (this.covers(path) || isWithin(this.folder, dirname(path))));
    if (kind === 'changed' && matters) {
      this.#kill();
      this.#restart = setTimeout(() => this.#start(), SETTLING_TIME);
    } else this.#child?.send(change, () => {});
  }

  /** @type {(method: string, params: unknown) => Promise<any>} It gives nothing while the project is broken. */
  ask(method, params) {
    if (!this.#child && !this.#restart) return Promise.resolve(undefined);
    const id = ++this.#requests;
    this.#child?.send({ kind: 'request', id, method, params }, () => {});
    return new Promise((resolve, reject) => this.#pending.set(id, { method, params, resolve, reject }));
  }

  /** @param {[string, Diagnostic[]][]} [diagnostics] What stays to be shown. */
  stop(diagnostics = []) {
    this.#kill();
    for (const { resolve } of this.#pending.values()) resolve(undefined);
    this.#pending.clear();
    this.#show(diagnostics);
  }

  #kill() {
    clearTimeout(this.#restart);
    // One that has not spoken yet may be in an endless loop, where it would not hear us leave.
    if (this.#hasSpoken && this.#child?.connected) this.#child.disconnect();
    else this.#child?.kill('SIGKILL');
    this.#hasSpoken = false;
    this.#child = this.#restart = undefined;
  }

  #start() {
    this.#restart = undefined;
    const child = fork(new URL('./project/main.mjs', import.meta.url), [this.folder], {
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    this.#child = child;
    /** @param {string} message */
    const fail = (message) => this.#child === child && this.stop([this.#failure(message)]);
    const limit = setTimeout(
      fail,
      OPENING_LIMIT,
      `The configuration did not finish in ${OPENING_LIMIT / 1000} seconds`,
    );
    for (const stream of [child.stdout, child.stderr])
      stream?.setEncoding('utf8').on('data', (text) => this.#listener.log(text.trimEnd()));
    child.on('error', (error) => fail(`Cannot start the analysis: ${error.message}`));
    child.on('exit', (status, signal) => {
      clearTimeout(limit);
      fail(`The process that runs the configuration ended with ${status ?? signal}`);
    });
    child.on('message', (/** @type {FromProject} */ message) => {
      clearTimeout(limit);
      if (this.#child === child) this.#hear(message);
    });
    for (const change of this.#listener.openDocuments()) child.send(change, () => {});
    for (const [id, { method, params }] of this.#pending) child.send({ kind: 'request', id, method, params }, () => {});
  }

  /** @param {FromProject} message */
  #hear(message) {
    this.#hasSpoken = true;
    if (message.kind === 'opened') {
      this.folders = message.folders;
      this.#configFiles = message.configFiles;
      this.#listener.opened(this);
    } else if (message.kind === 'broken') this.stop(message.diagnostics);
    else if (message.kind === 'diagnostics') this.#show(message.diagnostics);
    else {
      const request = this.#pending.get(message.id);
      this.#pending.delete(message.id);
      if (message.refusal) request?.reject(new ResponseError(LSPErrorCodes.RequestFailed, message.refusal));
      else request?.resolve(message.result);
    }
  }

  /** @type {(message: string) => [string, Diagnostic[]]} */
  #failure(message) {
    const path = SETUP_FILES.map((name) => join(this.folder, name)).find(existsSync) ?? this.folder;
    const start = { line: 0, character: 0 };
    return [path, [{ range: { start, end: start }, severity: 1, code: 'E_CONFIG', source: 'latelink', message }]];
  }

  /** @param {[string, Diagnostic[]][]} diagnostics */
  #show(diagnostics) {
    const before = this.diagnostics;
    this.diagnostics = new Map(diagnostics);
    this.#listener.diagnosed([...new Set([...before.keys(), ...this.diagnostics.keys()])]);
  }
}
