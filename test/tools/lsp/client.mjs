import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { bin } from '../../support/cli.mjs';

const CAPABLE = {
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['rename'] } },
  textDocument: { rename: { prepareSupport: true } },
};

const documentOf = (text) => TextDocument.create('', '', 0, text);

/** An editor that talks to the real command. Files are named relative to its folder. */
export class Editor {
  texts = new Map();
  diagnostics = new Map();
  messages = [];
  version = 0;
  #events = new EventEmitter();

  static async start(folder, capabilities = CAPABLE) {
    const editor = new Editor(folder);
    const workspaceFolders = [{ uri: editor.uri('.'), name: '' }];
    await editor.connection.sendRequest('initialize', { processId: null, capabilities, workspaceFolders });
    await editor.connection.sendNotification('initialized', {});
    return editor;
  }

  constructor(folder) {
    this.folder = folder;
    this.child = spawn(process.execPath, [bin, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onRequest(() => null);
    this.connection.onNotification((method, { uri, diagnostics, message }) => {
      if (diagnostics) this.diagnostics.set(this.name(uri), diagnostics);
      else this.messages.push(message);
      this.#events.emit('heard');
    });
    this.connection.listen();
  }

  uri = (name) => pathToFileURL(join(this.folder, name)).href;
  name = (uri) => relative(this.folder, fileURLToPath(uri)).replaceAll('\\', '/');
  text = (name) => this.texts.get(name) ?? readFileSync(join(this.folder, name), 'utf8').replace(/^\uFEFF/, '');

  /** Opens a file, or changes it. */
  type(name, text = this.text(name)) {
    const textDocument = { uri: this.uri(name), languageId: 'javascript', version: ++this.version };
    const isOpen = this.texts.has(name);
    this.texts.set(name, text);
    return isOpen
      ? this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
      : this.connection.sendNotification('textDocument/didOpen', { textDocument: { ...textDocument, text } });
  }

  close(name) {
    this.texts.delete(name);
    return this.connection.sendNotification('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** Asks with the cursor at the `|` of a snippet that the file holds. */
  ask(method, name, snippet, more) {
    const start = this.text(name).indexOf(snippet.replace('|', ''));
    if (start < 0) throw new Error(`${name} does not hold ${snippet}`);
    const position = documentOf(this.text(name)).positionAt(start + snippet.indexOf('|'));
    const params = { textDocument: { uri: this.uri(name) }, position, range: { start: position, end: position } };
    return this.connection.sendRequest(`textDocument/${method}`, { ...params, ...more });
  }

  covered = (name, range) => documentOf(this.text(name)).getText(range);

  /** Each location as `file:line text`. */
  async places(...question) {
    return ((await this.ask(...question)) ?? []).map(({ uri, range }) =>
      `${this.name(uri)}:${range.start.line + 1} ${this.covered(this.name(uri), range)}`.trim(),
    );
  }

  /** Every diagnostic as `CODE file`. */
  get problems() {
    return [...this.diagnostics].flatMap(([name, list]) => list.map(({ code }) => `${code} ${name}`)).sort();
  }

  async until(holds) {
    const signal = AbortSignal.timeout(30_000);
    while (!holds()) {
      await once(this.#events, 'heard', { signal }).catch(() => {
        throw new Error(`Still waiting, with ${JSON.stringify([...this.diagnostics, this.messages])}`);
      });
    }
  }

  shows = (...problems) => this.until(() => `${this.problems}` === `${problems}`);

  /** What a workspace edit would make of each file. */
  outcome({ changes = {}, documentChanges = [] }) {
    const steps = [
      ...Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits })),
      ...documentChanges,
    ];
    return Object.fromEntries(
      steps.map(({ textDocument, edits, oldUri, newUri }) => {
        if (oldUri) return [`move ${this.name(oldUri)}`, this.name(newUri)];
        const name = this.name(textDocument.uri);
        return [name, TextDocument.applyEdits(documentOf(this.text(name)), edits)];
      }),
    );
  }

  /** Gives the server's exit code. */
  async quit() {
    await this.connection.sendRequest('shutdown');
    const exited = once(this.child, 'exit');
    await this.connection.sendNotification('exit');
    const [status] = await exited;
    this.connection.dispose();
    return status;
  }
}
