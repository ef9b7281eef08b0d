// On a disk that ignores letter case, two spellings of a name lead to one file. Node would run that file once for each,
// and the container would build a second singleton. So the second spelling is refused.

/** @import { ModuleRecord } from '../../core/seam/types.js' */

const { realpathSync, statSync } = process.getBuiltinModule('node:fs');
const { fileURLToPath } = process.getBuiltinModule('node:url');

/** @type {WeakMap<object, Map<string, ModuleRecord>>} By loader, and by a name in lower case: its first spelling. */
const spellingsOf = new WeakMap();

/**
 * @param {object} loader
 * @param {ModuleRecord} record
 */
export function objectionToSpelling(loader, record) {
  let spellings = spellingsOf.get(loader);
  if (!spellings) spellingsOf.set(loader, (spellings = new Map()));
  const key = record.moduleCode.toLowerCase();
  const first = spellings.get(key);
  if (!first) spellings.set(key, record);
  if (!first || first.moduleCode === record.moduleCode || !areOneFile(`${first.url}`, `${record.url}`))
    return undefined;
  return `this disk ignores letter case, so it is also the file of '${first.moduleCode}'. Spell both as the file is named`;
}

/**
 * Symbolic links to one file are no matter of case: Node follows them, and runs the file once.
 * @param {string[]} urls
 */
function areOneFile(...urls) {
  try {
    const paths = urls.map((url) => realpathSync(fileURLToPath(url)));
    const [first, second] = paths.map((path) => statSync(path, { bigint: true }));
    return paths[0] !== paths[1] && first.ino === second.ino && first.dev === second.dev;
  } catch {
    return false;
  }
}
