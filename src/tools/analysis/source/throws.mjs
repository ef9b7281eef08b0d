// Finds what parses as an ES module and still throws when it runs: a variable of CommonJS, an assignment to an import.
import { isCaught, isUnconditional, runsAtLoad } from './flow.mjs';
import { isFunctionNode, keyOf, placeOf, rewrap } from './syntax.mjs';
import { callOf, enclosing, memberOf, writeTo } from './tree.mjs';

/** @import { Problem, SourceModule } from '../base/types.js' */
/** @import { AnyNode, Identifier } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

const COMMONJS_VARIABLES = ['module', 'exports', 'require', '__dirname', '__filename'];

/**
 * Whether a text treats a name as a property of the global object, as a shim for `__dirname` does.
 * @param {string} text
 * @param {string} name
 */
export const mentionsGlobal = (text, name) =>
  new RegExp(`\\bglobal(?:This)?(?: as \\w+\\))?(?:\\.|\\[['"]|,\\s*(?:['"]|\\{[^}]*\\b))${name}\\b`).test(text);

/**
 * The code of the problem for a node that throws whenever it is evaluated.
 * @param {Tree} tree
 * @param {AnyNode} node
 */
export function codeOfThrow(tree, node) {
  if (isCaught(node)) return undefined;
  if (!isUnconditional(tree, node)) return 'W_THROWS';
  return runsAtLoad(node) ? 'E_LOAD' : 'E_THROWS';
}

/**
 * Whether a node stands in a function whose text is taken, to be run in a worker or a page.
 * @param {Tree} tree
 * @param {AnyNode} node
 */
function runsElsewhere(tree, node) {
  /** @param {AnyNode} use */
  const isMadeText = (use) => {
    const { parent } = rewrap(use);
    const joined = parent.type === 'TemplateLiteral' || parent.operator === '+' || parent.callee?.name === 'String';
    return joined || keyOf(memberOf(use)) === 'toString';
  };
  /** @param {AnyNode} fn */
  const mentionsOf = (fn) => [fn, ...tree.usesOf(fn.id ?? fn.parent.id)];
  return Boolean(enclosing(node, (around) => isFunctionNode(around) && mentionsOf(around).some(isMadeText)));
}

/** @param {Identifier} use */
function commonJsHint({ name }) {
  if (name.startsWith('__')) return `Write 'import.meta.${name.slice(2)}'`;
  return "Write 'import' and 'export', or name the file .cjs";
}

/**
 * An ES module has none of the variables of CommonJS.
 * @param {SourceModule} module
 * @param {Tree} tree
 * @returns {Generator<Problem>}
 */
export function* commonJsVariables(module, tree) {
  const uses = COMMONJS_VARIABLES.flatMap((name) => tree.usesOfGlobal(name));
  // A module that asks `typeof require` is written for both formats, and its functions may rely on the answer.
  const asksFormat = uses.some(({ parent }) => parent.operator === 'typeof');
  let stopsLoad = false;
  for (const use of uses) {
    const { name, parent } = use;
    const isRead = memberOf(use) || callOf(use) || (name.startsWith('__') && parent.operator !== 'typeof');
    const code = isRead && !mentionsGlobal(module.text, name) && !runsElsewhere(tree, use) && codeOfThrow(tree, use);
    if (!code || (code === 'E_LOAD' ? stopsLoad : asksFormat)) continue;
    stopsLoad ||= code === 'E_LOAD';
    const at = placeOf(module, use);
    const instead = `import.meta.${name.slice(2)}`;
    const isReplaceable = name.startsWith('__') && !parent.shorthand;
    yield {
      code,
      message: `'${name}' is not defined in an ES module`,
      hint: commonJsHint(use),
      fix: isReplaceable ? { title: `Change to '${instead}'`, edits: [{ at, text: instead }] } : undefined,
      at,
      missingGlobal: name,
    };
  }
}

/**
 * An imported variable is read-only, and so is each member of an imported namespace.
 * @param {SourceModule} module
 * @param {Tree} tree
 */
export function noteAssignedImports(module, tree) {
  for (const { type, local } of tree.all('ImportDeclaration').flatMap(({ specifiers }) => specifiers)) {
    for (const use of tree.usesOf(local)) {
      const target = (type === 'ImportNamespaceSpecifier' && memberOf(use)) || use;
      const write = writeTo(target);
      if (!write || isCaught(write)) continue;
      // Unlike a variable of CommonJS, it is right nowhere, so a condition around it excuses nothing.
      const problem = {
        code: runsAtLoad(write) ? 'E_LOAD' : 'E_THROWS',
        message: `Cannot assign to '${module.text.slice(target.start, target.end)}': an import is read-only`,
        hint: 'Copy it to a variable of this module, or have its own module export a function that sets it',
        at: placeOf(module, target),
      };
      // A tool that compiles to CommonJS may make a plain object of a namespace.
      (target === use ? module.mistakes : module.refusals).push(problem);
    }
  }
}
