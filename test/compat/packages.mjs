import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The files of a package in `folder` whose `Prefix_Main$` gives its name and what `deps` injects. */
export const teqPackage = (folder, name, prefix, { deps = {}, ...manifest } = {}) => ({
  [`${folder}/package.json`]: {
    name,
    version: '1.0.0',
    type: 'module',
    latelink: { namespaces: [{ prefix, path: './src' }] },
    ...manifest,
  },
  [`${folder}/src/Main.mjs`]: `export const __deps__ = ${JSON.stringify(deps)}; export default (deps) => ({ name: '${name}', ...deps });`,
});

/** `dependencies` on any version of each. */
export const needing = (...names) => ({ dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });

export function link(root, from, to) {
  mkdirSync(dirname(join(root, from)), { recursive: true });
  symlinkSync(join(root, to), join(root, from), 'junction');
}
