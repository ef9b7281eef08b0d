// node scripts/point-exports.mjs bundles|sources. npm runs the first before it packs, and the second afterwards.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { withBundles, withSources } from './node-bundle.mjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
for (const field of ['exports', 'imports']) {
  const sources = withSources(manifest[field]);
  manifest[field] = process.argv[2] === 'bundles' ? withBundles(sources) : sources;
}
// In one step, since a process that is starting may read it.
writeFileSync(`package.json.${process.pid}`, `${JSON.stringify(manifest, null, 2)}\n`);
renameSync(`package.json.${process.pid}`, 'package.json');
