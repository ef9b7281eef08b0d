import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, succeed, writeTree } from './files.mjs';

export const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

/** An application that installs latelink. Its `root.mjs` prints `LINKED`. */
export const APP = {
  'package.json': { private: true, type: 'module' },
  'src/Main.mjs':
    "export const __deps__ = { join: 'node:path__join', acorn: 'optional:npm:no-such-package' }; export default ({ join }) => join('a', 'b');",
  'root.mjs':
    "import Container from 'latelink'; console.log(await new Container().addNamespaceRoot('App_', './src', '.mjs').get('App_Main$'));",
};
export const LINKED = `${join('a', 'b')}\n`;

export async function copyOfCheckout() {
  const copy = writeTree({});
  const files = (
    await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: checkout })
  ).split('\0');
  for (const file of files)
    if (file && existsSync(join(checkout, file))) cpSync(join(checkout, file), join(copy, file));
  return copy;
}
