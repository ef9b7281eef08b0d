import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { LSPErrorCodes, MessageType, ResponseError, ShowMessageNotification } from 'vscode-languageserver/node';
import { Refusal } from './project-process.mjs';

/** @import * as Lsp from 'vscode-languageserver' */
/** @import { Move } from '../rename/types.js' */
/** @import { Changes, Found } from './shared/types.js' */
/** @import { Uris } from './shared/uris.mjs' */
/** @import { Workspace } from './workspace.mjs' */

const NOTES_SHOWN = 5;

/** @param {string} message */
const failed = (message) => new ResponseError(LSPErrorCodes.RequestFailed, message);

/**
 * @param {Lsp.Connection} connection
 * @param {Workspace} workspace
 * @param {Uris} uris
 * @param {Lsp.InitializeParams} client
 */
export function serveRequests(connection, workspace, uris, { capabilities, clientInfo, initializationOptions }) {
  const { documentChanges, resourceOperations } = capabilities.workspace?.workspaceEdit ?? {};
  /** The editor's command that opens its list of completions again. */
  const suggestCommand = initializationOptions?.suggestCommand;

  /** @type {(method: string, request: { textDocument: { uri: string } }, all?: boolean) => Promise<any[]>} */
  const answers = async (method, { textDocument, ...params }, all = false) => {
    const path = uris.pathOf(textDocument.uri);
    const projects = path ? workspace.projectsOf(path).slice(0, all ? undefined : 1) : [];
    return Promise.all(projects.map((project) => project.ask(method, { ...params, path }))).catch((error) => {
      throw error instanceof Refusal ? failed(error.message) : error;
    });
  };
  /** @type {(method: string) => (request: { textDocument: { uri: string } }) => Promise<any>} */
  const answer = (method) => async (request) => (await answers(method, request))[0] ?? null;

  /** @type {(method: string, all?: boolean) => (request: Lsp.TextDocumentPositionParams) => Promise<Lsp.Location[] | null>} */
  const locations = (method, all) => async (request) => {
    /** @type {Found[]} */
    const found = (await answers(method, request, all)).flatMap((some) => some ?? []);
    const distinct = [...new Map(found.map((one) => [JSON.stringify(one), one])).values()];
    return distinct.length ? distinct.map(({ path, range }) => ({ uri: uris.uriOf(path), range })) : null;
  };

  /** @type {(changes: Changes) => Lsp.WorkspaceEdit} The edits come first, as they name the files by their old paths. */
  const workspaceEdit = ({ edits, moves }) => {
    if (!documentChanges && !moves.length)
      return { changes: Object.fromEntries(edits.map(([path, list]) => [uris.uriOf(path), list])) };
    return {
      documentChanges: [
        ...edits.map(([path, list]) => ({ textDocument: { uri: uris.uriOf(path), version: null }, edits: list })),
        ...moves.map(({ from, to }) => ({
          kind: /** @type {const} */ ('rename'),
          oldUri: uris.uriOf(from),
          newUri: uris.uriOf(to),
        })),
      ],
    };
  };

  /** @param {string} message */
  const warn = (message) =>
    connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });

  /** @param {string[]} notes */
  const tell = (notes) => {
    if (!notes.length) return;
    connection.console.warn(notes.join('\n'));
    const more = notes.length > NOTES_SHOWN ? [`and ${notes.length - NOTES_SHOWN} more, in the log`] : [];
    void warn(`latelink left these as they are: ${[...notes.slice(0, NOTES_SHOWN), ...more].join('; ')}`);
  };

  connection.onDefinition(locations('definition'));
  connection.onImplementation(locations('implementation'));
  connection.onReferences(locations('references', true));
  connection.onHover(answer('hover'));
  connection.onPrepareRename(answer('prepareRename'));
  connection.onCompletion((request) => answer('completion')(Object.assign(request, { suggestCommand })));
  connection.onCodeAction(async (request) => {
    if (request.context.only?.every((kind) => kind !== 'quickfix' && kind !== '')) return [];
    /** @type {{ title: string, diagnostic: Lsp.Diagnostic, changes: Changes }[]} */
    const fixes = (await answer('fixes')(request)) ?? [];
    return fixes.map(({ title, diagnostic, changes }) => ({
      title,
      kind: 'quickfix',
      isPreferred: true,
      diagnostics: [diagnostic],
      edit: workspaceEdit(changes),
    }));
  });

  /** @type {Move[]} An editor announces the moves of our own edit too, for which all is rewritten already. */
  let proposed = [];
  connection.onRenameRequest(async (request) => {
    /** @type {Changes | null} */
    const changes = await answer('rename')(request);
    if (!changes) return null;
    if (changes.moves.length && !resourceOperations?.includes('rename'))
      throw failed("This editor cannot move files for a server. Use 'latelink rename'");
    // Older versions make no folder for a file that they move, and would stop half way.
    if (clientInfo?.name === 'Neovim') for (const { to } of changes.moves) mkdirSync(dirname(to), { recursive: true });
    proposed = changes.moves;
    tell(changes.notes);
    return workspaceEdit(changes);
  });
  connection.workspace.onWillRenameFiles(async ({ files }) => {
    const announced = files.flatMap(({ oldUri, newUri }) => {
      const [from, to] = [uris.entryOf(oldUri), uris.entryOf(newUri)];
      return from && to ? [{ from, to }] : [];
    });
    /** @type {(move: Move, others: Move[]) => boolean} */
    const isAmong = ({ from, to }, others) => others.some((other) => other.from === from && other.to === to);
    const moves = announced.filter((move) => !isAmong(move, proposed));
    proposed = moves.length ? [] : proposed.filter((move) => !isAmong(move, announced));
    /** @type {Map<string, Lsp.TextEdit[]>} Of projects that share a file, the first one edits it. */
    const edits = new Map();
    for (const project of new Set(moves.flatMap(({ from }) => workspace.projectsOf(from)))) {
      /** @type {Changes | undefined} */
      const changes = await project.ask('move', { moves }).catch((error) => void warn(error.message));
      for (const [path, list] of changes?.edits ?? []) if (!edits.has(path)) edits.set(path, list);
      tell(changes?.notes ?? []);
    }
    return edits.size ? workspaceEdit({ edits: [...edits], moves: [], notes: [] }) : null;
  });
}
