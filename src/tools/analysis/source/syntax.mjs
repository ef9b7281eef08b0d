/** @import { Place, SourceText } from '../base/types.js' */
/** @typedef {any} Syntax An ESTree node, or one of TypeScript's, for which the parser has no types. */

const TRANSPARENT = /^(?:TS(?:As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|ChainExpression)$/;

const FUNCTIONS = new Set(['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression']);

/** @param {Syntax} node */
export const isFunctionNode = (node) => FUNCTIONS.has(node?.type);

/** @param {Syntax} node */
export const isClassNode = (node) => node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';

/**
 * @param {SourceText} file
 * @param {Syntax} node
 * @returns {Place}
 */
export const placeOf = (file, { start, end }) => ({ file, start, end });

/**
 * The expression inside `as const` and its like.
 * @param {Syntax} node
 */
export function unwrap(node) {
  while (node && TRANSPARENT.test(node.type)) node = node.expression;
  return node;
}

/**
 * The opposite of `unwrap`, in a tree that knows its parents.
 * @param {Syntax} node
 */
export function rewrap(node) {
  while (TRANSPARENT.test(node.parent?.type)) node = node.parent;
  return node;
}

/**
 * The name in an identifier or a string, as imports, exports and keys spell it.
 * @param {Syntax} node
 * @returns {string}
 */
export const nameOf = (node) => node.name ?? String(node.value);

/**
 * The name of a property or a member, unless it is computed at run time.
 * @param {Syntax} node
 */
export function keyOf({ computed, key, property }) {
  const name = key ?? property;
  if (name.type === 'PrivateIdentifier') return `#${name.name}`;
  return !computed || name.type === 'Literal' ? nameOf(name) : undefined;
}

/**
 * `Object.freeze` for a call of that, and so on.
 * @param {Syntax} call
 */
export const calleeOf = ({ callee }) =>
  callee.type === 'MemberExpression' ? `${callee.object.name}.${keyOf(callee)}` : `${callee.name}`;

/**
 * Visits every node under `root`. It keeps its own stack, as generated code nests deeper than calls may.
 * @param {Syntax} root
 * @param {(node: Syntax, parent: Syntax) => void} visit
 */
export function walk(root, visit) {
  const stack = [root, undefined];
  while (stack.length) {
    const parent = stack.pop();
    const node = stack.pop();
    visit(node, parent);
    for (const key in node) {
      const child = node[key];
      if (typeof child !== 'object' || child === null || key === 'typeAnnotation' || key === 'parent') continue;
      if (child.type) stack.push(child, node);
      else if (Array.isArray(child)) for (const item of child) if (item?.type) stack.push(item, node);
    }
  }
}

/**
 * The identifiers that a pattern binds.
 * @param {Syntax} pattern
 * @returns {Syntax[]}
 */
export function boundBy(pattern) {
  if (!pattern) return [];
  if (pattern.type === 'Identifier') return [pattern];
  return (
    pattern.properties ??
    pattern.elements ?? [pattern.value ?? pattern.left ?? pattern.argument ?? pattern.parameter]
  ).flatMap(boundBy);
}

/**
 * Whether a node calls a compiler's helper for exports, whatever its name: `helper(target, {name: () => value})`.
 * @param {Syntax} call
 */
export const isGetterTable = ({ callee, arguments: [, table] = [] }) =>
  callee?.type !== 'MemberExpression' &&
  table?.properties?.every(
    (/** @type {Syntax} */ { value }) =>
      isFunctionNode(value) && !value.params.length && !(value.body.body?.length > 1),
  );
