// Preloaded into node.exe. The tests install latelink into their projects with a link, and Wine can make no links.
// wine.mjs has installed it above the temporary folder, so that one link can be left out.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { symlinkSync } = fs;
fs.symlinkSync = (target, path, type) =>
  /node_modules\\latelink$/.test(path) ? undefined : symlinkSync(target, path, type);
syncBuiltinESMExports();
