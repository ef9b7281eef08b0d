// Reports what is sure to throw in a module's own code when that line runs, whether at load or in a function.
import { isOwn } from '../project/survey.mjs';
import { mentionsGlobal } from '../source/throws.mjs';

/** @import { Analysis, Problem, SourceModule } from '../project/types.js' */

/**
 * The first module with top-level await among a file and all that it imports.
 * @param {Analysis['host']['reader']} reader
 * @param {string | undefined} path
 */
function awaitingModule(reader, path) {
  const paths = new Set(path ? [path] : []);
  for (const one of paths) {
    const { commonJs, text, imports } = reader.outline(one);
    if (commonJs) continue;
    // An outline does not say, and most files of a package need no more than an outline.
    const module = /\bawait\b/.test(text) ? reader.read(one) : undefined;
    if (module?.awaits) return module;
    for (const from of imports) if (from.path && !from.required) paths.add(from.path);
  }
}

/**
 * `require` cannot wait, so Node refuses it for an ES module that awaits while it loads.
 * @param {Analysis} analysis
 * @param {SourceModule} file
 * @returns {Generator<Problem>}
 */
function* requiresThatWait({ host: { reader }, project }, file) {
  const atLoad = file.imports.flatMap((from) => (from.required ? { ...from, code: 'E_LOAD' } : []));
  for (const { specifier, at, code } of [...atLoad, ...file.laterRequires]) {
    if (code !== 'E_LOAD' && !isOwn(project.folder, file.path)) continue;
    const module = awaitingModule(reader, reader.locate(file, specifier, true).path);
    if (!module) continue;
    yield {
      code,
      message: `Cannot require '${specifier}': ${project.show(module.path)} has top-level await`,
      hint: "Load it with 'import()', or declare it in __deps__",
      at,
    };
  }
}

/**
 * Whether one of the project's sources may give a global a value.
 * @param {Analysis} analysis
 * @param {string} name
 */
function definesGlobal({ project: { configFile }, host: { reader }, modules, callSites }, name) {
  const entries = [...callSites.values()].map(({ file }) => file.path);
  const paths = new Set([...entries, ...modules.map(({ path }) => path), ...(configFile ? [configFile] : [])]);
  for (const path of paths) {
    const { text, imports } = reader.outline(path);
    if (mentionsGlobal(text, name)) return true;
    for (const from of imports) if (from.path && from.specifier.startsWith('.')) paths.add(from.path);
  }
  return false;
}

/** @type {WeakMap<Analysis, Map<string, boolean>>} */
const definedGlobals = new WeakMap();

/**
 * @param {Analysis} analysis
 * @param {string} name
 */
function isDefined(analysis, name) {
  const known = definedGlobals.get(analysis) ?? new Map();
  definedGlobals.set(analysis, known);
  if (!known.has(name)) known.set(name, definesGlobal(analysis, name));
  return known.get(name);
}

/**
 * What fails in one file, apart from its imports.
 * @param {Analysis} analysis
 * @param {SourceModule} file
 * @param {boolean} nodeAlone Whether Node loads it with no tool.
 */
export function failuresIn(analysis, file, nodeAlone) {
  const { mistakes, refusals, imports, laterRequires } = file;
  const mayRequire = nodeAlone && (laterRequires.length > 0 || imports.some(({ required }) => required));
  const found = [...mistakes, ...(nodeAlone ? refusals : []), ...(mayRequire ? requiresThatWait(analysis, file) : [])];
  return found.filter(
    ({ code, missingGlobal }) =>
      // The application may never call that function of a package.
      (!code.endsWith('_THROWS') || isOwn(analysis.project.folder, file.path)) &&
      !(missingGlobal && isDefined(analysis, missingGlobal)),
  );
}
