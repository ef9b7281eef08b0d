import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { rollup } from 'rollup';
import { checkout } from '../../support/files.mjs';

/** The source of an entry whose container has a manifest and no root. */
export const entry = (rest) =>
  `import Container from 'latelink';\nimport manifest from './manifest.mjs';\nconst container = new Container().useManifest(manifest);\n${rest}`;

/** Bundles `entry.mjs`, then removes the sources. Rollup finds no package without a plugin. */
export async function rolledUp(folder) {
  const warnings = [];
  const plugins = [
    { name: 'latelink', resolveId: (name) => (name === 'latelink' ? join(checkout, 'src/index.mjs') : null) },
  ];
  const bundle = await rollup({
    input: join(folder, 'entry.mjs'),
    plugins,
    onwarn: ({ message }) => warnings.push(message),
  });
  const { output } = await bundle.write({
    dir: join(folder, 'out'),
    entryFileNames: '[name].mjs',
    chunkFileNames: '[name]-[hash].mjs',
  });
  assert.deepEqual(warnings, []);
  rmSync(join(folder, 'src'), { recursive: true });
  return output;
}
