// Chooses the chunks of a build.

/** @import { Contents, ListedImport } from '../manifest/types.js' */

/**
 * Groups the modules that always load together, which are those that the same starts need. A bundler would make a file
 * of each. Packages are left to the bundler, which knows who else imports them.
 * @param {Contents} contents
 * @returns {ListedImport[][]} The groups of two or more, each with its topmost module first.
 */
export function chunksOf({ modules, graph, starts }) {
  const entries = new Map(graph);
  /** @type {Map<string, Set<number>>} By module code. */
  const neededBy = new Map();
  for (const [index, start] of starts.entries()) {
    const codes = new Set([start]);
    for (const code of codes) {
      const { module, needs = [] } = entries.get(code) ?? {};
      if (module) neededBy.set(module, (neededBy.get(module) ?? new Set()).add(index));
      for (const next of needs) codes.add(next);
    }
  }
  const files = new Map(modules.filter(({ specifier }) => !specifier).map((listed) => [listed.moduleCode, listed]));
  /** @type {Map<string, ListedImport[]>} */
  const groups = new Map();
  for (const [moduleCode, indexes] of neededBy) {
    const [listed, key] = [files.get(moduleCode), [...indexes].join()];
    if (listed && !groups.get(key)?.push(listed)) groups.set(key, [listed]);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}
