// Finds a value that a module needs while it loads, before a cycle of imports has given it one.
/** @import { Analysis, Import, Problem, SourceModule } from '../project/types.js' */

/** @param {Import} from */
const isStatic = ({ path, required, awaited }) => Boolean(path) && !required && !awaited;

/**
 * The module whose own code gives an imported name its value, if the value is there only once that has run.
 * @param {Analysis['host']['reader']} reader
 * @param {Import} first
 * @param {string} firstName
 */
function lateOwner(reader, first, firstName) {
  const chain = new Set([{ from: first, name: firstName }]);
  for (const { from, name } of chain) {
    const target = from.path && reader.outline(from.path);
    const owner = target && !target.commonJs ? reader.namesOf(target).owners.get(name) : undefined;
    const { via, late } = owner?.exports.get(name) ?? {};
    if (via) chain.add(via);
    else if (late) return owner;
  }
  return undefined;
}

/**
 * In a cycle of imports one module runs before another that it imports, and fails if it needs that one's value at once.
 * Which one runs first depends on where the cycle is entered, so this is a warning.
 * @param {Analysis} analysis
 * @param {Set<SourceModule>} files In the order in which the application comes to them.
 * @returns {Generator<Problem>}
 */
export function* importCycles({ host: { reader }, project }, files) {
  /** @type {Set<string>} */
  const entered = new Set();
  /** @type {Set<string>} */
  const finished = new Set();
  for (const first of files) {
    if (!first.imports.length || entered.has(first.realPath)) continue;
    entered.add(first.realPath);
    const stack = [{ file: first, next: 0 }];
    for (let top; (top = stack.at(-1));) {
      const from = top.file.imports[top.next++];
      if (from) {
        const file = isStatic(from) && reader.outline(String(from.path));
        if (file && !file.outline && !entered.has(file.realPath) && entered.add(file.realPath))
          stack.push({ file, next: 0 });
        continue;
      }
      stack.pop();
      for (const imported of top.file.imports) {
        for (const { name, neededAt } of imported.names) {
          const owner = neededAt && lateOwner(reader, imported, name);
          if (!owner || owner.outline || finished.has(owner.realPath)) continue;
          yield {
            code: 'W_UNREADABLE',
            message: `A cycle of imports runs this before ${project.show(owner.path)}, which gives its value, when ${project.show(first.path)} is loaded first`,
            hint: 'Move what both need to a file of its own, or use it only inside a function',
            at: neededAt,
          };
        }
      }
      finished.add(top.file.realPath);
    }
  }
}
