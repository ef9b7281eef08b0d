// Reads what a module does while it loads: what it loads by a call, what it awaits, and what it needs at once.
import { runsAtLoad } from './flow.mjs';
import { isFunctionNode, placeOf, stringOf } from './syntax.mjs';
import { codeOfThrow } from './throws.mjs';
import { callOf, enclosing } from './tree.mjs';

/** @import { Import, Problem, SourceModule } from '../base/types.js' */
/** @import { AnyNode, Identifier } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/** @param {Identifier} declaration */
const isLexical = ({ parent }) =>
  parent.type === 'ClassDeclaration' || /^(?:let|const)$/.test(`${parent.parent?.kind}`);

/** @typedef {(specifier: string, required?: boolean) => Partial<Import>} Locate */

/**
 * The calls of `require`: in an ES module, those of what `createRequire(import.meta.url)` gave.
 * @param {SourceModule} module
 * @param {Tree} tree
 */
function requireCalls({ commonJs, text }, tree) {
  /** @param {AnyNode} init */
  const createsRequire = ({ start, end }) =>
    /^(?:\w+\.)?createRequire\(\s*import\.meta\.url\s*\)$/.test(text.slice(start, end));
  const created = (!commonJs && text.includes('createRequire') ? tree.all('VariableDeclarator') : [])
    .filter(({ init }) => init && createsRequire(init))
    .flatMap(({ id }) => tree.usesOf(id));
  return (commonJs ? tree.usesOfGlobal('require') : created).flatMap((use) => callOf(use) ?? []);
}

/**
 * Adds each `require` of a module to its imports if it is sure to run at load, and else to its later ones.
 * @param {SourceModule} module
 * @param {Tree} tree
 * @param {Locate} locate
 * @returns {Map<AnyNode, Import>} The first kind, by call.
 */
export function readRequires(module, tree, locate) {
  const atLoad = new Map();
  for (const call of requireCalls(module, tree)) {
    const specifier = stringOf(call.arguments[0]);
    if (specifier === undefined) continue;
    const at = placeOf(module, call.arguments[0]);
    const code = codeOfThrow(tree, call);
    if (code === 'E_LOAD') atLoad.set(call, { specifier, at, names: [], required: true, ...locate(specifier, true) });
    else {
      module.softImports.push(specifier);
      if (code) module.laterRequires.push({ specifier, at, code });
    }
  }
  module.imports.push(...atLoad.values());
  return atLoad;
}

/**
 * Each `await import()` that is sure to run while an ES module loads.
 * @param {SourceModule} module
 * @param {Tree} tree
 * @param {Locate} locate
 * @returns {Import[]}
 */
export const awaitedImports = (module, tree, locate) =>
  tree.all('ImportExpression').flatMap(({ parent, source, options }) => {
    const specifier = stringOf(source);
    if (specifier === undefined || parent.type !== 'AwaitExpression' || options || !runsAtLoad(source)) return [];
    return [{ specifier, at: placeOf(module, source), names: [], awaited: true, ...locate(specifier) }];
  });

/**
 * Whether an ES module has `await` outside its functions. It counts even where it never runs.
 * @param {Tree} tree
 */
export const hasTopLevelAwait = (tree) =>
  [
    ...tree.all('AwaitExpression'),
    ...tree.all('ForOfStatement').filter((loop) => loop.await),
    ...tree.all('VariableDeclaration').filter(({ kind }) => kind === 'await using'),
  ].some((node) => !enclosing(node, isFunctionNode));

/**
 * Notes which imports a module needs while it loads, and which of its exports are there only afterwards.
 * @param {SourceModule} module
 * @param {Tree} tree
 * @param {Map<string, AnyNode>} own What each of its own exports stands for.
 */
export function noteTiming(module, tree, own) {
  const names = new Map(module.imports.flatMap((from) => from.names.map((name) => [name.at.start, name])));
  for (const { local, imported } of [...tree.all('ImportSpecifier'), ...tree.all('ImportDefaultSpecifier')]) {
    const name = names.get((imported ?? local).start);
    const use = name && tree.usesOf(local).find(runsAtLoad);
    if (name && use) name.neededAt = placeOf(module, use);
  }
  for (const [name, node] of own) {
    const declaration = node.name && node.parent.type !== 'ExportDefaultDeclaration' && tree.declarationOf(node);
    const late = declaration ? isLexical(declaration) : node.type !== 'FunctionDeclaration';
    Object.assign(module.exports.get(name) ?? {}, { late });
  }
}

/**
 * Each constant or class of the top level that is used above its declaration.
 * @param {SourceModule} module
 * @param {Tree} tree
 * @returns {Problem[]}
 */
export function usedTooEarly(module, tree) {
  const declared = tree.program.body.slice(1).flatMap((statement) => {
    const node = statement.declaration ?? statement;
    const ids = node.declare ? [] : (node.declarations?.map(({ id }) => id) ?? [node.id]);
    return ids.flatMap((id) => (id?.type === 'Identifier' && isLexical(id) ? id : []));
  });
  return declared.flatMap((id) => {
    const mayBeEarlier = module.text.indexOf(id.name) < id.start;
    const use = mayBeEarlier && tree.usesOf(id).find((one) => one.start < id.start && runsAtLoad(one));
    const problem = {
      code: 'E_LOAD',
      message: `'${id.name}' is used before its declaration`,
      hint: 'Move the declaration up',
    };
    return use ? [{ ...problem, at: placeOf(module, use) }] : [];
  });
}
