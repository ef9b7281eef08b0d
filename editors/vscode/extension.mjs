// The VS Code extension: it starts `latelink lsp` for each folder of the workspace.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

/** The files that a rename may edit, whose unsaved text the server must therefore have. */
const SOURCES =
  '**/{*.js,*.mjs,*.cjs,*.jsx,*.ts,*.mts,*.cts,*.tsx,*.vue,*.svelte,*.html,package.json,tsconfig*.json,jsconfig*.json}';

/** One server for each folder of the workspace, by its URI. */
const clients = new Map();

/** The command of the latelink that is installed nearest above a folder, under either of its names. */
function installedFor(folder) {
  const found = ['latelink', '@teqfw/di']
    .map((name) => join(folder, 'node_modules', name, 'src/cli'))
    .find((cli) => existsSync(join(cli, 'commands/lsp.mjs')));
  if (found) return ['node', join(found, 'main.mjs')];
  return dirname(folder) === folder ? undefined : installedFor(dirname(folder));
}

/** Starts the server for the workspace folder of a URI, if latelink is installed there. */
function serve(uri) {
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  if (uri.scheme !== 'file' || !folder || clients.has(folder.uri.toString()) || !vscode.workspace.isTrusted) return;
  const chosen = vscode.workspace.getConfiguration('latelink', folder).get('command');
  const [command, ...args] = chosen.length ? chosen : (installedFor(uri.fsPath) ?? []);
  if (!command) return;
  const client = new LanguageClient(
    'latelink',
    'latelink',
    { command, args: [...args, 'lsp', '--stdio'], options: { cwd: folder.uri.fsPath } },
    {
      workspaceFolder: folder,
      documentSelector: [{ scheme: 'file', pattern: { baseUri: folder.uri.toString(), pattern: SOURCES } }],
      initializationOptions: { suggestCommand: 'editor.action.triggerSuggest' },
    },
  );
  clients.set(folder.uri.toString(), client);
  // The client itself tells the user of a failure.
  client.start().catch(() => {});
}

function serveAll() {
  for (const { uri } of [...(vscode.workspace.workspaceFolders ?? []), ...vscode.workspace.textDocuments]) serve(uri);
}

async function restart() {
  await deactivate();
  serveAll();
}

export function activate({ subscriptions }) {
  subscriptions.push(
    vscode.commands.registerCommand('latelink.restart', restart),
    vscode.workspace.onDidOpenTextDocument(({ uri }) => serve(uri)),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('latelink') && restart()),
  );
  serveAll();
}

export async function deactivate() {
  const running = [...clients.values()];
  clients.clear();
  await Promise.allSettled(running.map((client) => client.dispose()));
}
