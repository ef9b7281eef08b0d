// `latelink lsp`: the language server, on standard input and output. The VS Code extension looks for this file.
import { serve } from '../../tools/lsp/server.mjs';

/** It gives no exit code: the process lives until the editor ends it. */
export default async function lsp() {
  serve(process.stdin, process.stdout);
  return undefined;
}
