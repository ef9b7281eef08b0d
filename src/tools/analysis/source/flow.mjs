// Tells whether a piece of code is sure to run, from the statements and operators around it.
import { isFunctionNode } from './syntax.mjs';

/** @import { AnyNode } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/** These evaluate each of their parts. No type, function, branch or `try` is among them. */
const EAGER =
  /^(?:(?:Array|Await|Binary|Call|Class|Import|Member|New|Object|Sequence|TaggedTemplate|Unary|TSAs|TSSatisfies|TSNonNull)Expression|(?:Class|Variable|ExportNamed|ExportDefault)Declaration|ExpressionStatement|VariableDeclarator|Property|SpreadElement|TemplateLiteral)$/;

/** @param {AnyNode} node `a ??= b` and its like. */
export const isLogicalAssignment = ({ operator }) => operator === '??=' || operator === '||=' || operator === '&&=';

/**
 * Whether a node is sure to be evaluated while its module loads.
 * @param {AnyNode} node
 */
export function runsAtLoad(node) {
  while (EAGER.test(node.parent.type) || node.parent.operator === '=') node = node.parent;
  return node.parent.type === 'Program';
}

/**
 * Whether a node stands in a branch or in the body of a loop, which its parent may skip.
 * @param {AnyNode} node
 */
function isBranch(node) {
  const { parent } = node;
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test !== node;
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return parent.right === node;
    case 'AssignmentExpression':
      return parent.right === node && isLogicalAssignment(parent);
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
      return parent.body === node;
    case 'CallExpression':
      return parent.callee !== node && (parent.optional || Boolean(parent.callee.optional));
    default:
      return parent.type === 'SwitchCase' || parent.type === 'CatchClause';
  }
}

/**
 * Whether an exception at a node would reach a `catch` around it.
 * @param {AnyNode} node
 */
export function isCaught(node) {
  for (; node.parent; node = node.parent) if (node.parent.block === node && node.parent.handler) return true;
  return false;
}

/**
 * Whether a node is evaluated on every call of the functions around it that does not throw earlier.
 * @param {Tree} tree
 * @param {AnyNode} node
 */
export function isUnconditional(tree, node) {
  for (let inner = node; inner.parent; inner = inner.parent) {
    if (isBranch(inner)) return false;
    const { parent } = inner;
    const mayReturn = isFunctionNode(parent) || parent.type === 'Program';
    if (mayReturn && tree.returnsOf(parent).some(({ end }) => end <= node.start)) return false;
  }
  return true;
}

/**
 * Whether a failure at a node is certain to be one of the functions around it.
 * @param {Tree} tree
 * @param {AnyNode} node
 */
export const isUnguarded = (tree, node) => isUnconditional(tree, node) && !isCaught(node);
