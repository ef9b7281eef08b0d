// What the top level of an ES module does while it loads.
import { placeOf } from './syntax.mjs';
import { callOf } from './tree.mjs';

/** @import { Import, Problem, SourceModule } from '../base/types.js' */
/** @import { AnyNode, Identifier } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/** These evaluate each of their parts. No type, function, branch or `try` is among them. */
const EAGER =
  /^(?:(?:Array|Await|Binary|Call|Class|Import|Member|New|Object|Sequence|TaggedTemplate|Unary|TSAs|TSSatisfies|TSNonNull)Expression|(?:Class|Variable|ExportNamed|ExportDefault)Declaration|ExpressionStatement|VariableDeclarator|Property|SpreadElement|TemplateLiteral)$/;

/** @param {AnyNode} node */
function runsAtLoad(node) {
  while (EAGER.test(node.parent.type) || node.parent.operator === '=') node = node.parent;
  return node.parent.type === 'Program';
}

/** @param {Identifier} declaration */
const isLexical = ({ parent }) =>
  parent.type === 'ClassDeclaration' || /^(?:let|const)$/.test(`${parent.parent?.kind}`);

/**
 * Each `await import()` and each call of what `createRequire(import.meta.url)` gave, where it is sure to run.
 * @param {SourceModule} module
 * @param {Tree} tree
 * @param {(specifier: string, required?: boolean) => Partial<Import>} locate
 * @returns {Import[]}
 */
export function loadedByCalls(module, tree, locate) {
  /** @type {(source: AnyNode | undefined, required: boolean) => Import[]} */
  const importOf = (source, required) =>
    typeof source?.value === 'string' && runsAtLoad(source)
      ? [
          {
            specifier: source.value,
            at: placeOf(module, source),
            names: [],
            required,
            awaited: !required,
            ...locate(source.value, required),
          },
        ]
      : [];
  const awaited = tree
    .all('ImportExpression')
    .flatMap(({ parent, source, options }) =>
      parent.type === 'AwaitExpression' && !options ? importOf(source, false) : [],
    );
  const required = (module.text.includes('createRequire') ? tree.all('VariableDeclarator') : [])
    .filter(
      ({ id, init }) =>
        id.name &&
        init &&
        /^(?:\w+\.)?createRequire\(\s*import\.meta\.url\s*\)$/.test(module.text.slice(init.start, init.end)),
    )
    .flatMap(({ id }) => tree.usesOf(id))
    .flatMap((use) => importOf(callOf(use)?.arguments[0], true));
  return [...awaited, ...required];
}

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
    const ids = node.declare ? [] : (node.declarations ?? [node]).map(({ id }) => id);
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
