// Sends each request to the project that holds its file, and gives the answer in the form that the editor asked for.
import { APPLY_FIX, Edits } from './edits.mjs';

/** @import * as Lsp from 'vscode-languageserver' */
/** @import { Found } from './shared/types.js' */
/** @import { Workspace } from './workspace.mjs' */

/** An editor that lists no kinds of completion knows those up to this one. */
const LAST_BASIC_KIND = 18;

/**
 * @param {Lsp.Connection} connection
 * @param {Workspace} workspace
 * @param {Lsp.InitializeParams} client
 */
export function serveRequests(connection, workspace, client) {
  const { hover, completion } = client.capabilities.textDocument ?? {};
  /** The editor's command that opens its list of completions again. */
  const suggestCommand = client.initializationOptions?.suggestCommand;
  const format = hover?.contentFormat?.find((kind) => kind === 'markdown' || kind === 'plaintext');
  const kinds = completion?.completionItemKind?.valueSet;

  /** @type {(found: Found[] | null) => Lsp.Location[] | null} */
  const locations = (found) => {
    const distinct = [...new Map(found?.map((one) => [JSON.stringify(one), one])).values()];
    return distinct.length ? distinct.map(({ path, range }) => ({ uri: workspace.uris.uriOf(path), range })) : null;
  };
  connection.onDefinition(async (request) => locations(await workspace.ask('definition', request)));
  connection.onImplementation(async (request) => locations(await workspace.ask('implementation', request)));
  connection.onReferences(async (request) => locations((await workspace.askAll('references', request)).flat()));
  connection.onHover((request) => workspace.ask('hover', { ...request, format }));
  connection.onPrepareRename((request) => workspace.ask('prepareRename', request));
  connection.onCompletion(async (request) => {
    /** @type {Lsp.CompletionList | null} */
    const list = await workspace.ask('completion', { ...request, suggestCommand });
    for (const item of kinds ? [] : (list?.items ?? [])) if (Number(item.kind) > LAST_BASIC_KIND) delete item.kind;
    return list;
  });

  const edits = new Edits(connection, workspace, client);
  connection.onCodeAction((request) => edits.fixes(request));
  connection.onRenameRequest((request) => edits.rename(request));
  connection.workspace.onWillRenameFiles((request) => edits.moves(request));
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command === APPLY_FIX) await connection.workspace.applyEdit({ edit });
  });
}
