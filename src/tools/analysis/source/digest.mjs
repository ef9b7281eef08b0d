// Turns the syntax tree of one file into the facts that the analysis keeps. The tree itself is dropped afterwards.
import { createRequire } from 'node:module';
import { CommonJsExports, alwaysRuns } from './commonjs.mjs';
import { Constants } from './constants.mjs';
import { DESCRIPTORS, evaluateExports, importedName, noteUnexported, readDeclarations } from './declarations.mjs';
import { Unknown, copyOf } from './facts.mjs';
import { loadedByCalls, noteTiming, usedTooEarly } from './load-time.mjs';
import { isErased, refusalsIn } from './refusals.mjs';
import { isFunctionNode, nameOf, placeOf } from './syntax.mjs';
import { Tree, callOf, enclosing, memberOf } from './tree.mjs';

/** @import { Import, SourceModule } from '../base/types.js' */
/** @import { AnyNode, Program } from './nodes.js' */

/**
 * @typedef {object} Neighbours
 * @property {boolean} forNewerNode
 * @property {(specifier: string, required?: boolean) => Partial<Import>} locate
 * @property {(from: Import, name: string) => { value?: unknown } | undefined} borrow `*` names the whole module.
 */

/** `import()` in code or in a type, and `@import` in a comment. */
const SOFT_IMPORT = /(?:@import\b[^'"]{0,500}?\bfrom\s*|\bimport\(\s*)['"](\.[^'"\n]*)['"]/g;

/**
 * The names that Node finds in CommonJS without running it, which are all that `import` can ask for.
 * @param {string} text
 * @returns {{ exports: string[], reexports: string[] }}
 */
export function lexCommonJs(text) {
  const { parse } = createRequire(import.meta.url)('cjs-module-lexer');
  try {
    return parse(text);
  } catch {
    return { exports: [], reexports: [] };
  }
}

/**
 * @param {SourceModule} module
 * @param {Tree} tree
 * @param {Neighbours['locate']} locate
 * @returns {Map<AnyNode, Import>} By call.
 */
function readRequires(module, tree, locate) {
  const leaves = tree.all('ReturnStatement').find((statement) => !enclosing(statement, isFunctionNode));
  const requires = new Map();
  for (const call of tree.usesOfGlobal('require').map(callOf)) {
    const [source] = call?.arguments ?? [];
    if (!call || typeof source?.value !== 'string') continue;
    if (alwaysRuns(call) && !(leaves && leaves.start < call.start)) {
      const from = { specifier: source.value, at: placeOf(module, source), names: [], required: true };
      requires.set(call, { ...from, ...locate(source.value, true) });
    } else module.softImports.push(source.value);
  }
  module.imports.push(...requires.values());
  return requires;
}

/**
 * An ES module has none of the variables of CommonJS.
 * @param {SourceModule} module
 * @param {Tree} tree
 */
function commonJsInModule(module, tree) {
  const use = ['module', 'exports', 'require', '__dirname', '__filename']
    .flatMap((name) => tree.usesOfGlobal(name))
    .find((one) => alwaysRuns(one) && (memberOf(one) || callOf(one) || one.name.startsWith('__')));
  if (!use || module.text.includes(`globalThis.${use.name}`)) return [];
  const hint = use.name.startsWith('__')
    ? `Write 'import.meta.${use.name.slice(2)}'`
    : "Write 'import' and 'export', or name the file .cjs";
  return [{ code: 'E_LOAD', message: `'${use.name}' is not defined in an ES module`, hint, at: placeOf(module, use) }];
}

/**
 * Fills in a module from its syntax.
 * @param {SourceModule} module
 * @param {{ program: Program, commonJs: boolean }} parsed
 * @param {Neighbours} neighbours
 */
export function digest(module, { program, commonJs }, { locate, borrow, forNewerNode }) {
  if (commonJs) module.commonJs = { value: new Unknown() };
  const own = commonJs ? undefined : readDeclarations(module, program, locate);
  if (own && module.outline) return;
  const tree = new Tree(program);
  const requires = commonJs ? readRequires(module, tree, locate) : undefined;
  if (module.outline) return;

  const constants = new Constants(module, tree, (node) => {
    const from = requires?.get(node) ?? module.imports.find(({ at }) => at.start === node.parent.source?.start);
    const borrowed = from && borrow(from, requires ? '*' : importedName(node));
    return borrowed ? copyOf(borrowed.value) : constants.unknown(node);
  });
  try {
    if (own) evaluateExports(module, own, constants);
    else CommonJsExports.read(module, constants);
    if (!own && !module.open) noteUnexported(module, program.body);
  } catch {
    // Generated code may nest deeper than the stack allows, and still load.
    const names = own?.keys() ?? ['default', ...DESCRIPTORS.filter((name) => module.text.includes(name))];
    for (const name of names)
      module.exports.set(name, { ...module.exports.get(name), value: constants.unknown(program) });
    module.open ||= !own;
  }
  module.refusals = [...refusalsIn(module, tree, forNewerNode)];
  if (own) {
    module.refusals.push(...commonJsInModule(module, tree), ...usedTooEarly(module, tree));
    noteTiming(module, tree, own);
    module.imports.push(...loadedByCalls(module, tree, locate));
  }
  for (const statement of program.body)
    if (statement.source && isErased(statement)) module.softImports.push(nameOf(statement.source));
  for (const [, specifier] of module.text.matchAll(SOFT_IMPORT)) module.softImports.push(specifier);
}
