// The requests that change files: quick fixes, renames, and the moves that an editor announces.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { LSPErrorCodes, MessageType, ResponseError, ShowMessageNotification } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

/** @import * as Lsp from 'vscode-languageserver' */
/** @import { Move } from '../rename/types.js' */
/** @import { Changes } from './shared/types.js' */
/** @import { Workspace } from './workspace.mjs' */

const NOTES_SHOWN = 5;

/** Nobody discards a rename and moves its file by hand within so many milliseconds. */
const AT_ONCE = 2000;

/** The command by which an editor that takes no edit in a code action applies a fix. */
export const APPLY_FIX = 'latelink.applyFix';

/** @param {Lsp.ClientCapabilities} capabilities */
export const takesOnlyCommands = ({ textDocument }) =>
  Boolean(textDocument?.codeAction && !textDocument.codeAction.codeActionLiteralSupport);

/** Answers the requests whose result is an edit. */
export class Edits {
  /**
   * The latest rename that moves files, with the text that it gives to each file that it edits.
   * @type {{ moves: Move[], results: [string, string][], time: number }}
   */
  #proposed = { moves: [], results: [], time: 0 };
  #connection;
  #workspace;
  #client;

  /**
   * @param {Lsp.Connection} connection
   * @param {Workspace} workspace
   * @param {Lsp.InitializeParams} client
   */
  constructor(connection, workspace, client) {
    this.#connection = connection;
    this.#workspace = workspace;
    this.#client = client;
  }

  /** @type {(request: Lsp.CodeActionParams) => Promise<(Lsp.CodeAction | Lsp.Command)[]>} */
  async fixes(request) {
    const { capabilities } = this.#client;
    const asCommands = takesOnlyCommands(capabilities);
    if (request.context.only?.every((kind) => kind !== 'quickfix' && kind !== '')) return [];
    if (asCommands && !capabilities.workspace?.applyEdit) return [];
    /** @type {{ title: string, diagnostic: Lsp.Diagnostic, changes: Changes }[]} */
    const fixes = (await this.#onPresentText(() => this.#workspace.ask('fixes', request))) ?? [];
    return fixes.map(({ title, diagnostic, changes }) => {
      const edit = this.#workspaceEdit(changes);
      if (asCommands) return { title, command: APPLY_FIX, arguments: [edit] };
      const preferred = capabilities.textDocument?.codeAction?.isPreferredSupport && { isPreferred: true };
      return { title, kind: 'quickfix', diagnostics: [this.#workspace.forEditor(diagnostic)], edit, ...preferred };
    });
  }

  /** @param {Lsp.RenameParams} request */
  async rename(request) {
    const { capabilities, clientInfo } = this.#client;
    /** @type {Changes | null} */
    const changes = await this.#onPresentText(() => this.#workspace.ask('rename', request));
    if (!changes) return null;
    const { edits, moves, notes } = changes;
    if (moves.length && !capabilities.workspace?.workspaceEdit?.resourceOperations?.includes('rename')) {
      const message = "This editor cannot move files for a server. Use 'latelink rename'";
      throw new ResponseError(LSPErrorCodes.RequestFailed, message);
    }
    // Older versions make no folder for a file that they move, and would stop half way.
    if (clientInfo?.name === 'Neovim') for (const { to } of moves) mkdirSync(dirname(to), { recursive: true });
    const open = edits.filter(([path]) => this.#workspace.documents.has(path));
    /** @type {(change: Changes['edits'][0]) => [string, string]} */
    const resultOf = ([path, list]) => {
      const document = TextDocument.create('', '', 0, this.#workspace.textOf(path));
      return [path, TextDocument.applyEdits(document, list)];
    };
    this.#proposed = { moves, results: (open.length ? open : edits).map(resultOf), time: performance.now() };
    this.#tell(notes);
    return this.#workspaceEdit(changes);
  }

  /**
   * An editor announces the moves of our own rename too, and those need no more edits. But a rename may be discarded,
   * and the file then moved by hand. So a move is ours only if our edits show in the text, or if it follows at once:
   * an editor may announce it before it sends the new text.
   * @param {Lsp.RenameFilesParams} request
   */
  async moves({ files }) {
    const workspace = this.#workspace;
    const { results, time } = this.#proposed;
    const isOurs =
      performance.now() - time < AT_ONCE || results.some(([path, text]) => workspace.textOf(path) === text);
    const done = isOurs ? this.#proposed.moves : [];
    const moves = files.flatMap(({ oldUri, newUri }) => {
      const [from, to] = [oldUri, newUri].map((uri) => workspace.uris.entryOf(uri));
      return from && to && !done.some((move) => move.from === from && move.to === to) ? [{ from, to }] : [];
    });
    const projects = [...new Set(moves.flatMap(({ from }) => workspace.projectsOf(from)))];
    /** @type {(Changes | string)[]} With the reason, for a project that gives none. */
    let answers = [];
    // The editor moves the files whatever the answer is, so after a change to a document the edits are computed again.
    for (let revision; revision !== workspace.revision;) {
      revision = workspace.revision;
      const asked = projects.map(
        async (project) => (await project.ask('move', { moves })) ?? 'Its configuration fails',
      );
      answers = await Promise.all(asked.map((answer) => answer.catch(({ message }) => message)));
    }
    /** @type {Map<string, Lsp.TextEdit[]>} Of projects that share a file, the first one edits it. */
    const edits = new Map();
    for (const changes of answers) {
      if (typeof changes === 'string') {
        this.#warn(`latelink has not mended the project for this move. ${changes}`);
        continue;
      }
      for (const [path, list] of changes.edits) if (!edits.has(path)) edits.set(path, list);
      this.#tell(changes.notes);
    }
    return edits.size ? this.#workspaceEdit({ edits: [...edits], moves: [], notes: [] }) : null;
  }

  /**
   * An edit that was computed from an earlier text would garble the present one.
   * @template Result
   * @param {() => Promise<Result>} compute
   */
  async #onPresentText(compute) {
    const { revision } = this.#workspace;
    const result = await compute();
    if (revision === this.#workspace.revision) return result;
    throw new ResponseError(LSPErrorCodes.ContentModified, 'A document changed while the edit was computed');
  }

  /** @type {(changes: Changes) => Lsp.WorkspaceEdit} The edits come first, as they name the files by their old paths. */
  #workspaceEdit({ edits, moves }) {
    const { uris, documents } = this.#workspace;
    if (!this.#client.capabilities.workspace?.workspaceEdit?.documentChanges && !moves.length)
      return { changes: Object.fromEntries(edits.map(([path, list]) => [uris.uriOf(path), list])) };
    /** @type {Lsp.RenameFile[]} */
    const renames = moves.map(({ from, to }) => ({ kind: 'rename', oldUri: uris.uriOf(from), newUri: uris.uriOf(to) }));
    const versioned = edits.map(([path, list]) => ({
      textDocument: { uri: uris.uriOf(path), version: documents.get(path)?.version ?? null },
      edits: list,
    }));
    return { documentChanges: [...versioned, ...renames] };
  }

  /** @param {string[]} notes */
  #tell(notes) {
    if (!notes.length) return;
    this.#connection.console.warn(notes.join('\n'));
    const more = notes.length > NOTES_SHOWN ? [`and ${notes.length - NOTES_SHOWN} more, in the log`] : [];
    this.#warn(`latelink left these as they are: ${[...notes.slice(0, NOTES_SHOWN), ...more].join('; ')}`);
  }

  /** @param {string} message */
  #warn(message) {
    void this.#connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }
}
