// Turns the syntax tree of one file into the facts that the analysis keeps. The tree itself is dropped afterwards.
import { createRequire } from 'node:module';
import { CommonJsExports } from './commonjs.mjs';
import { Constants } from './constants.mjs';
import { DESCRIPTORS, evaluateExports, importedName, noteUnexported, readDeclarations } from './declarations.mjs';
import { Unknown, copyOf, signatureOf } from './facts.mjs';
import { awaitedImports, hasTopLevelAwait, noteTiming, readRequires, usedTooEarly } from './load-time.mjs';
import { isErased, refusalsIn } from './refusals.mjs';
import { noteMissingStatic, readStatics } from './statics.mjs';
import { nameOf } from './syntax.mjs';
import { commonJsVariables, noteAssignedImports } from './throws.mjs';
import { Tree } from './tree.mjs';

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
 * Gives each export its value.
 * @param {SourceModule} module
 * @param {Constants} constants
 * @param {Map<string, AnyNode> | undefined} own What each export of an ES module stands for.
 */
function readValues(module, constants, own) {
  const { program } = constants.tree;
  try {
    const unassigned = readStatics(constants);
    if (own) evaluateExports(module, own, constants);
    else CommonJsExports.read(module, constants);
    if (!own && !module.open) noteUnexported(module, program.body);
    for (const { value } of module.exports.values()) Object.assign(signatureOf(value)?.statics ?? {}, unassigned);
  } catch {
    // Generated code may nest deeper than the stack allows, and still load.
    const names = own?.keys() ?? ['default', ...DESCRIPTORS.filter((name) => module.text.includes(name))];
    for (const name of names)
      module.exports.set(name, { ...module.exports.get(name), value: constants.unknown(program) });
    module.open ||= !own;
  }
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
  const requires = readRequires(module, tree, locate);
  if (module.outline) return;

  const constants = new Constants(module, tree, (node) => {
    const required = commonJs ? requires.get(node) : undefined;
    const from = required ?? module.imports.find(({ at }) => at.start === node.parent.source?.start);
    const borrowed = from && borrow(from, required ? '*' : importedName(node));
    return borrowed ? copyOf(borrowed.value) : constants.unknown(node);
  });
  readValues(module, constants, own);
  noteMissingStatic(module, tree);
  module.refusals = [...refusalsIn(module, tree, forNewerNode)];
  if (own) {
    module.refusals.push(...commonJsVariables(module, tree), ...usedTooEarly(module, tree));
    noteAssignedImports(module, tree);
    module.awaits = hasTopLevelAwait(tree);
    noteTiming(module, tree, own);
    module.imports.push(...awaitedImports(module, tree, locate));
  }
  for (const statement of program.body)
    if (statement.source && isErased(statement)) module.softImports.push(nameOf(statement.source));
  for (const [, specifier] of module.text.matchAll(SOFT_IMPORT)) module.softImports.push(specifier);
}
