// Finds the modules that a pattern matches, in the manifests and in the folders of the roots.
import { LinkError } from '../base/errors.mjs';
import { matchesBelow, matchesSegments } from '../codes/patterns.mjs';
import { noRoot, rootFor } from './roots.mjs';

/** @import { Config, Root } from '../base/types.js' */
/** @import { Pattern } from '../codes/types.js' */

const TEST_OR_DECLARATION = /\.(?:test|spec)\.|\.d\.[cm]?ts$/;
/** Hidden and private files and folders, such as `.cache` and `__tests__`, and installed packages. */
const SKIPPED_NAME = /^[._]|^node_modules$/;
/** What a code can spell as one segment. */
const NAMEABLE = /^(?!.*\.\.)[a-z\d](?:[a-z\d.-]*[a-z\d])?$/i;

/**
 * The segments that a root's prefix puts before a path.
 * @param {Root} root
 */
const prefixSegments = ({ prefix }) => prefix.split('_').filter(Boolean);

/**
 * The name of the module in one file, if the pattern matches it.
 * @param {Pattern} pattern
 * @param {Root} root
 * @param {readonly string[]} path The file's folders under the root, and then its name without the extension.
 */
export function memberAt(pattern, root, path) {
  if (TEST_OR_DECLARATION.test(path.at(-1) + root.ext) || path.some((name) => SKIPPED_NAME.test(name))) return;
  const segments = [...prefixSegments(root), ...path];
  return matchesSegments(pattern, segments) ? segments.join('_') : undefined;
}

/**
 * The roots that may serve a match: the one that covers the text before the first star, and those with longer prefixes.
 * @param {Root[]} roots
 * @param {Pattern} pattern
 */
function rootsToList(roots, pattern) {
  const [start] = pattern.modules.split('*');
  const covering = rootFor(roots, start);
  /** @param {Root} root */
  const isBelow = (root) =>
    root.prefix.startsWith(start) &&
    rootFor(roots, root.prefix) === root &&
    matchesBelow(pattern, prefixSegments(root));
  return roots.filter((root) => root === covering || isBelow(root));
}

/**
 * The matches in a root's folder, or `undefined` if the host cannot list it.
 * @param {Config} config
 * @param {Pattern} pattern
 * @param {Root} root
 */
function matchesIn({ host, roots }, pattern, root) {
  /** @param {readonly string[]} folders */
  const enters = (folders) =>
    !SKIPPED_NAME.test(folders.at(-1) ?? '') && matchesBelow(pattern, [...prefixSegments(root), ...folders]);
  let paths;
  try {
    paths = host.listModules?.(root, enters);
  } catch (cause) {
    throw new LinkError('E_LOAD', `Cannot list the modules that match '${pattern.modules}'`, { url: root.base, cause });
  }
  return paths?.flatMap((path) => {
    const name = memberAt(pattern, root, path);
    if (!name || rootFor(roots, name) !== root) return [];
    if (path.every((segment) => NAMEABLE.test(segment))) return [name];
    // To pass over the file would lose a member in silence.
    const file = root.base + path.join('/') + root.ext;
    throw new LinkError('E_SYNTAX', `The pattern '${pattern.modules}' matches ${file}, which no code can name`, {
      hint: "Use only letters, digits, '-' and '.' in its path, or start its name with '_' to leave it out",
    });
  });
}

/**
 * The names of all modules that a pattern matches, in order. The folders count beside a manifest, so that an old
 * manifest hides no new member where the files are at hand.
 * @param {Config} config
 * @param {Pattern} pattern
 */
export function modulesMatching(config, pattern) {
  const { modules } = pattern;
  const recorded = config.manifests.flatMap(({ patterns = {} }) =>
    Object.hasOwn(patterns, modules) ? [patterns[modules]] : [],
  );
  const hint = "A browser or a bundle needs a manifest that has this pattern. Run 'latelink manifest --out FILE'";
  const roots = rootsToList(config.roots, pattern);
  if (!roots.length && !recorded.length) throw noRoot(config, modules, config.manifests.length ? hint : undefined);
  const found = roots.map((root) => {
    const names = matchesIn(config, pattern, root);
    if (names || recorded.length) return names ?? [];
    const summary = `Cannot list the modules that match '${modules}': the root '${root.prefix}' is no folder on disk`;
    throw new LinkError('E_NOT_FOUND', summary, { url: root.base || undefined, hint });
  });
  return [...new Set([...recorded, ...found].flat())].sort();
}
