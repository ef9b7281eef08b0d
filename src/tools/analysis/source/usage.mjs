// Follows one dependency through the function that takes it, and through the field in which a class keeps it.
import { isLogicalAssignment, isUnguarded } from './flow.mjs';
import { calleeOf, isClassNode, keyOf, placeOf, rewrap } from './syntax.mjs';
import { callOf, enclosing, memberOf, writeTo } from './tree.mjs';

/** @import { Usage } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, ClassNode } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/**
 * The `this.name` to which an expression is assigned as it is.
 * @param {AnyNode} node
 */
export function fieldKeeping(node) {
  const { parent } = rewrap(node);
  const isKept = parent.operator === '=' && parent.right === rewrap(node);
  return isKept && parent.left.object?.type === 'ThisExpression' ? parent.left : undefined;
}

/** @type {WeakMap<ClassNode, Map<string | undefined, AnyNode[]>>} */
const fieldsByClass = new WeakMap();

/**
 * Each `this.name` in the class around a node.
 * @param {Tree} tree
 * @param {AnyNode} inside
 * @param {string | undefined} name
 */
export function mentionsOfField(tree, inside, name) {
  const type = enclosing(inside, isClassNode);
  if (!isClassNode(type) || name === undefined) return [];
  let fields = fieldsByClass.get(type);
  if (!fields) {
    fieldsByClass.set(type, (fields = new Map()));
    const owners = type.body.body.flatMap((member) => (member.static ? [] : [member, member.value ?? member]));
    for (const self of [...new Set(owners)].flatMap((owner) => tree.selvesIn(owner))) {
      const member = memberOf(self);
      if (member && !fields.get(keyOf(member))?.push(member)) fields.set(keyOf(member), [member]);
    }
  }
  return fields.get(name) ?? [];
}

/**
 * Whether the code asks of a value whether it is there, or what it is.
 * @param {AnyNode} node
 * @returns {boolean}
 */
function isTested(node) {
  const outer = rewrap(node);
  const { parent } = outer;
  if (memberOf(node) || callOf(node)) return Boolean(parent.optional);
  if (parent.type === 'CallExpression') return /^(?:Boolean$|assert\b)/.test(calleeOf(parent));
  if (parent.type === 'LogicalExpression') return parent.left === outer || isTested(parent);
  if (parent.type === 'BinaryExpression') return /^(?:[!=]==?|in|instanceof)$/.test(parent.operator);
  return parent.test === outer || parent.type === 'UnaryExpression' || isLogicalAssignment(parent);
}

/**
 * Whether an expression would throw where it stands if it gave `undefined`.
 * @param {AnyNode} node
 */
function isDereferenced(node) {
  const { parent } = rewrap(node);
  return memberOf(node) || callOf(node) ? !parent.optional : parent.id?.type === 'ObjectPattern';
}

/**
 * Whether an expression is called, read from or kept in a field, with no test of whether it is there.
 * @param {AnyNode} node
 */
export const isAssumed = (node) => !node.optional && (isDereferenced(node) || Boolean(fieldKeeping(node)));

/**
 * Adds to the expressions that give a value those that give it by way of a constant or a field.
 * @param {Tree} tree
 * @param {AnyNode[]} uses
 * @returns {AnyNode[] | undefined} Nothing if the variable or the field is also given another value.
 */
function withAliases(tree, uses) {
  const all = new Set(uses);
  for (const use of all) {
    if (writeTo(use)) return undefined;
    const { parent } = rewrap(use);
    if (parent.type === 'VariableDeclarator') for (const alias of tree.usesOf(parent.id)) all.add(alias);
    const field = fieldKeeping(use);
    for (const mention of field ? mentionsOfField(tree, use, keyOf(field)) : [])
      if (mention !== field) all.add(mention);
  }
  return [...all];
}

/**
 * What a function does with a dependency.
 * @param {Constants} constants
 * @param {AnyNode[]} direct The expressions that give the dependency.
 * @returns {Usage}
 */
export function usageOf(constants, direct) {
  const { file, tree } = constants;
  const uses = withAliases(tree, direct);
  if (!uses) return { tested: true, needed: false, writes: [], calls: [], methods: [] };
  const members = uses.flatMap((use) => memberOf(use) ?? []);
  const tested = uses.some((use) => use.optional || isTested(use));
  // After `if (store.flush)` or `'flush' in store`, a call of a missing member may never be made.
  const probed =
    members.some(isTested) || uses.some((use) => /^(?:in|instanceof|typeof)$/.test(`${rewrap(use).parent.operator}`));
  return {
    tested,
    needed: !tested && uses.some((use) => isDereferenced(use) && isUnguarded(tree, use)),
    writes: members.filter(writeTo).map((member) => ({ field: keyOf(member), at: placeOf(file, member) })),
    calls: uses.flatMap((use) => {
      const call = callOf(use);
      return call ? [{ at: placeOf(file, call), first: constants.keysOnly(call.arguments[0]) }] : [];
    }),
    methods: (probed ? [] : members).flatMap((member) => {
      const name = callOf(member) && keyOf(member);
      return name ? [{ name, at: placeOf(file, member.property), unguarded: isUnguarded(tree, member) }] : [];
    }),
  };
}
