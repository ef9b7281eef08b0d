import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rootFor } from '../../seam/shared.mjs';

/** @import { Config, Root } from '../../previous/internal.js' */
/** @import { ListedModule } from '../../cli/internal.js' */

/** What the grammar accepts as the name of a module or an export. */
export const NAME = /^[a-z][a-z\d]*(?:_[a-z\d]+)*$/i;

/** @param {Root} root */
export const folderOf = ({ base }) => (base.startsWith('file:') ? fileURLToPath(base) : undefined);

/**
 * Whether a path belongs to the project, instead of to a package that it installed.
 * @param {string} projectFolder
 * @param {string} path
 */
export function isOwn(projectFolder, path) {
  const segments = relative(projectFolder, path).split(sep);
  return !(segments[0] === '..' ? path.split(sep) : segments).includes('node_modules');
}

/**
 * The files under a folder, each as its path segments, in the same order on every machine.
 * @param {string} folder
 * @param {string[]} [above] The real paths of the folders around it, to which a symbolic link may lead back.
 * @returns {string[][]}
 */
export function filesUnder(folder, above = []) {
  try {
    const real = realpathSync(folder);
    if (above.includes(real)) return [];
    return readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const { name } = entry;
        if (name.startsWith('.') || name === 'node_modules') return [];
        const target = entry.isSymbolicLink() ? statSync(join(folder, name), { throwIfNoEntry: false }) : entry;
        if (target?.isDirectory())
          return filesUnder(join(folder, name), [...above, real]).map((rest) => [name, ...rest]);
        return target?.isFile() ? [[name]] : [];
      });
  } catch {
    return [];
  }
}

/**
 * The modules under some of the roots of a configuration.
 * @param {Config} config
 * @param {Root[]} roots
 * @returns {ListedModule[]}
 */
export function listModules(config, roots) {
  const listed = roots.flatMap((root) => {
    const folder = folderOf(root);
    const files = folder ? filesUnder(folder).filter((segments) => segments.join('/').endsWith(root.ext)) : [];
    return files.map((segments) => {
      const stem = segments.join('/').slice(0, -root.ext.length || undefined);
      const name = root.prefix.replace(/(?<=[^_])$/, '_') + stem.replaceAll('/', '_');
      const spellable = !stem.includes('_') && NAME.test(name) && rootFor(config.roots, name) === root;
      return { name: spellable ? name : undefined, path: join(String(folder), ...segments), root };
    });
  });
  // Roots may overlap, and one name is enough.
  const named = new Set(listed.filter(({ name }) => name).map(({ path }) => path));
  return listed.filter(({ name, path }) => name || !named.has(path));
}
