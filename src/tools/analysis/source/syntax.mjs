// Small questions about one node of a syntax tree, and the walk over a whole one. nodes.d.ts has the types.

/** @import { Place, SourceText } from '../base/types.js' */
/** @import { AnyNode, ClassNode, FunctionNode, Identifier } from './nodes.js' */

/** The nodes that give the value of the expression inside them. */
const TRANSPARENT = /^(?:TS(?:As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|ChainExpression)$/;

const FUNCTIONS = new Set(['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression']);

/**
 * @param {AnyNode | null | undefined} node
 * @returns {node is FunctionNode}
 */
export const isFunctionNode = (node) => FUNCTIONS.has(node?.type ?? '');

/**
 * @param {AnyNode | null | undefined} node
 * @returns {node is ClassNode}
 */
export const isClassNode = (node) => node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';

/**
 * @param {SourceText} file
 * @param {{ start: number, end: number }} node
 * @returns {Place}
 */
export const placeOf = (file, { start, end }) => ({ file, start, end });

/**
 * The expression inside `as const` and its like.
 * @template {AnyNode | null | undefined} Given
 * @param {Given} expression
 * @returns {AnyNode | Exclude<Given, AnyNode>}
 */
export function unwrap(expression) {
  let node = /** @type {AnyNode} */ (expression);
  while (node && TRANSPARENT.test(node.type)) node = /** @type {AnyNode} */ (node.expression);
  return node;
}

/**
 * The opposite of `unwrap`, in a tree that knows its parents.
 * @param {AnyNode} node
 */
export function rewrap(node) {
  while (TRANSPARENT.test(node.parent?.type)) node = node.parent;
  return node;
}

/**
 * The name in an identifier or a string, as imports, exports and keys spell it.
 * @param {AnyNode} node
 */
export const nameOf = (node) => node.name ?? String(node.value);

/**
 * The value of a string literal.
 * @param {AnyNode | null | undefined} node
 */
export const stringOf = (node) => (typeof node?.value === 'string' ? node.value : undefined);

/**
 * The name of a property or a member, unless it is computed at run time. Any other node has none.
 * @param {AnyNode | undefined} node
 */
export function keyOf(node) {
  const name = node?.key ?? node?.property;
  if (name?.type === 'PrivateIdentifier') return `#${name.name}`;
  return name && (!node?.computed || name.type === 'Literal') ? nameOf(name) : undefined;
}

/**
 * `Object.freeze` for a call of that, and so on.
 * @param {{ callee?: AnyNode }} call
 */
export const calleeOf = ({ callee }) =>
  callee?.type === 'MemberExpression' ? `${callee.object.name}.${keyOf(callee)}` : `${callee?.name}`;

/**
 * Whether a call is what compilers put around `require`, to read CommonJS as a namespace.
 * @param {AnyNode} call
 */
export const isInterop = (call) =>
  /(?:^|[._])(?:import(?:Default|Star)|toESM|interop_?require_?(?:default|wildcard)(?:\._)?)$/i.test(calleeOf(call));

/**
 * The constructor that a class itself defines. TypeScript's overloads of it have no body.
 * @param {ClassNode} node
 */
export const constructorOf = ({ body }) =>
  body.body.flatMap((member) => (member.kind === 'constructor' && member.value.body ? member.value : [])).at(0);

/**
 * Visits every node under `root`, the last child first. It keeps its own stack, as generated code nests deeper than
 * calls may.
 * @param {AnyNode} root
 * @param {(node: AnyNode, parent: AnyNode) => void} visit The root is visited with no parent.
 */
export function walk(root, visit) {
  const stack = [root, undefined];
  while (stack.length) {
    const parent = /** @type {AnyNode} */ (stack.pop());
    const node = /** @type {AnyNode} */ (stack.pop());
    visit(node, parent);
    for (const key in node) {
      const child = /** @type {Record<string, AnyNode | AnyNode[] | null>} */ (/** @type {unknown} */ (node))[key];
      if (typeof child !== 'object' || child === null || key === 'typeAnnotation' || key === 'parent') continue;
      if (Array.isArray(child)) {
        for (const item of child) if (item?.type) stack.push(item, node);
      } else if (child.type) stack.push(child, node);
    }
  }
}

/**
 * The identifiers that a pattern binds.
 * @param {AnyNode | null | undefined} pattern
 * @returns {Identifier[]}
 */
export function boundBy(pattern) {
  if (!pattern) return [];
  if (pattern.type === 'Identifier') return [pattern];
  if (pattern.type === 'Property') return boundBy(pattern.value);
  const parts = pattern.properties ?? pattern.elements ?? [pattern.left ?? pattern.argument ?? pattern.parameter];
  return parts.flatMap(boundBy);
}

/**
 * Whether a node calls a compiler's helper for exports, whatever its name: `helper(target, {name: () => value})`.
 * @param {AnyNode} call
 */
export const isGetterTable = ({ callee, arguments: given }) =>
  callee?.type !== 'MemberExpression' &&
  given?.[1]?.properties?.every(
    ({ value }) =>
      isFunctionNode(value) && !value.params.length && !(value.body.type === 'BlockStatement' && value.body.body[1]),
  );
