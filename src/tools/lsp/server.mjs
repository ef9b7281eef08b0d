// The language server: it starts the connection, says what it can do, and keeps the workspace told of each change.
import {
  DidChangeWatchedFilesNotification,
  StreamMessageWriter,
  TextDocuments,
  createConnection,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { APPLY_FIX, takesOnlyCommands } from './edits.mjs';
import { inTurn } from './lifecycle.mjs';
import { serveRequests } from './requests.mjs';
import { localPath, realPath } from './shared/uris.mjs';
import { Workspace } from './workspace.mjs';

/** @import { ClientCapabilities, ServerCapabilities } from 'vscode-languageserver' */

/** @type {(client: ClientCapabilities) => ServerCapabilities} */
const capabilitiesFor = (client) => ({
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: 2, save: true },
  definitionProvider: true,
  implementationProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  completionProvider: { triggerCharacters: [...'\'"`_$:~'] },
  codeActionProvider: client.textDocument?.codeAction?.codeActionLiteralSupport
    ? { codeActionKinds: ['quickfix'] }
    : true,
  ...(takesOnlyCommands(client) && { executeCommandProvider: { commands: [APPLY_FIX] } }),
  renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  workspace: {
    workspaceFolders: { supported: true, changeNotifications: true },
    fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**' } }] } },
  },
});

/**
 * @param {NodeJS.ReadableStream} input
 * @param {NodeJS.WritableStream} output
 */
export function serve(input, output) {
  const writer = new StreamMessageWriter(output);
  // The input stays a stream, for only then does the library end the process when the editor closes it.
  const connection = createConnection(/** @type {any} */ (input), writer, { messageStrategy: inTurn(writer) });
  const workspace = new Workspace(connection);
  const { uris } = workspace;
  const documents = new TextDocuments(TextDocument);

  /** @param {{ uri: string }} folder */
  const addFolder = ({ uri }) => {
    const path = localPath(uri)?.replace(/(?<=.)[\\/]$/, '');
    if (path) uris.folders.set(realPath(path), path);
  };
  /** @type {(uri: string, task: (path: string) => void) => void} */
  const withPath = (uri, task) => {
    const path = uris.pathOf(uri);
    if (path) task(path);
  };

  connection.onInitialize((client) => {
    const { capabilities, workspaceFolders, rootUri } = client;
    for (const folder of workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])) addFolder(folder);
    serveRequests(connection, workspace, client);
    workspace.takesTags = Boolean(capabilities.textDocument?.publishDiagnostics?.tagSupport);
    const watches = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    if (!watches) workspace.watchDisk();
    connection.onInitialized(() => {
      if (watches) {
        connection.client
          .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**' }] })
          .catch(() => workspace.watchDisk());
      }
      workspace.survey();
    });
    connection.onNotification('workspace/didChangeWorkspaceFolders', ({ event: { added, removed } }) => {
      for (const { uri } of removed) withPath(uri, (path) => uris.folders.delete(path));
      added.forEach(addFolder);
      workspace.survey();
    });
    return { capabilities: capabilitiesFor(capabilities), serverInfo: { name: 'latelink' } };
  });

  documents.onDidChangeContent(({ document }) =>
    withPath(document.uri, (path) => {
      uris.remember(path, document.uri);
      workspace.setDocument(path, document);
    }),
  );
  documents.onDidClose(({ document }) => withPath(document.uri, (path) => workspace.setDocument(path, undefined)));
  documents.onDidSave(({ document }) => withPath(document.uri, (path) => workspace.fileChanged(path)));
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) {
      const path = uris.entryOf(uri);
      if (path && !/[\\/](?:node_modules|\.git)[\\/]/.test(path)) workspace.fileChanged(path);
    }
  });
  connection.onShutdown(() => workspace.close());
  process.on('exit', () => workspace.close());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

  documents.listen(connection);
  connection.listen();
}
