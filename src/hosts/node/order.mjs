// Runs the modules of one level in the order of their declaration, and still reads their files concurrently.
//
// 1. Neighbouring ES modules form a group: they become the static imports of one generated module. Node reads those
//    all at once, and runs them in order.
// 2. Any other module is imported alone, and awaited before the next: a package, CommonJS, JSON, or a module that a
//    manifest lists.
// 3. If a generated module fails, each of its files is imported alone too. Node runs none of them twice, and each
//    failure then has its own module's name.
import { importScript } from '../browser/native.mjs';
import { importInTurn, moduleUrlOf, nativeImporters } from './import-queue.mjs';
import { discoverByLevels } from './levels.mjs';
import { packageTypeOf } from './require-hooks.mjs';
import { importsByUrl, isNode } from './resolve.mjs';
import { isInVitest, jestResolver } from './test-runners.mjs';

/** @import { Importer } from '../../../types.js' */
/** @import { Linker, Loader } from '../../core/seam/linker.mjs' */
/** @import { Edge, ModuleRecord, Target } from '../../core/seam/types.js' */

const { fileURLToPath } = process.getBuiltinModule('node:url');

/** Each file of a group is open at the same time. */
const MAX_GROUP = 50;

/** @type {Set<string>} Node keeps each generated module for good, so no file is put into a second one. */
const grouped = new Set();

/**
 * Whether a generated module's imports give what `import()` would give here. They do not where a test runner or a
 * compiler stands in for `import()`. Bun and Deno import each module alone.
 */
const hasNodesImport = () => isNode && !isInVitest() && !jestResolver() && /=>\s*import\(/.test(String(importScript));

/**
 * An application's own importer may fetch its modules from afar, so it keeps concurrent discovery.
 * @param {Linker} linker
 * @param {readonly Edge[]} edges
 * @param {Importer} [importer]
 */
export function discoverInOrder(linker, edges, importer) {
  if (importer && !nativeImporters.has(importer)) return undefined;
  const inGroups = !importer && hasNodesImport();
  return discoverByLevels(linker, edges, (targets) => loadLevel(linker.loader, targets, inGroups));
}

/**
 * @param {Loader} loader
 * @param {Target[]} targets
 * @param {boolean} inGroups
 */
async function loadLevel(loader, targets, inGroups) {
  /** @type {Map<ModuleRecord, string>} Each module with the first code that needs it. */
  const wanted = new Map();
  for (const { record, code } of targets)
    if (record && !record.namespace && !wanted.has(record)) wanted.set(record, code);
  const records = [...wanted.keys()];

  for (let next = 0; next < records.length;) {
    const urls = inGroups ? groupFrom(loader, records, next) : [];
    const since = loader.events.now();
    const namespaces = urls.length > 1 ? await importTogether(urls) : undefined;
    const group = records.slice(next, next + (urls.length || 1));
    next += group.length;
    for (const [index, record] of group.entries()) {
      // Another request may have loaded it meanwhile.
      if (record.namespace) continue;
      const code = String(wanted.get(record));
      if (namespaces) loader.accept(record, code, namespaces[index], since);
      else await loader.load(record, code);
    }
  }
}

/**
 * The URLs of the modules from `start` on, as far as they can be imported together.
 * @param {Loader} loader
 * @param {ModuleRecord[]} records
 * @param {number} start
 */
function groupFrom(loader, records, start) {
  const urls = [];
  for (let index = start; index < records.length && urls.length < MAX_GROUP; index++) {
    const url = loader.urlToImport(records[index]);
    if (!url || grouped.has(url) || importsByUrl.has(url) || !isSurelyEsModule(url)) break;
    urls.push(url);
  }
  return urls;
}

/**
 * When a static import leads to a CommonJS module that throws, Node 20 ends the process with an unhandled rejection.
 * @param {string} url
 */
function isSurelyEsModule(url) {
  if (/^node:|^file:.*\.m[jt]s$/.test(url)) return true;
  try {
    return /\.[jt]sx?$/.test(url) && packageTypeOf(fileURLToPath(url.slice(0, url.lastIndexOf('/')))) === 'module';
  } catch {
    // It is no file, or its package.json is broken, which its own import will report.
    return false;
  }
}

/**
 * The namespaces of some modules, or nothing if one of them fails.
 * @param {string[]} urls
 * @returns {Promise<object[] | undefined>}
 */
async function importTogether(urls) {
  for (const url of urls) grouped.add(url);
  const imports = urls.map((url, index) => `import*as m${index} from${JSON.stringify(url)};`).join('');
  const source = `${imports}export default[${urls.map((_, index) => `m${index}`)}]`;
  try {
    return (await importInTurn(moduleUrlOf(source), importScript, urls.length)).default;
  } catch {
    return undefined;
  }
}
