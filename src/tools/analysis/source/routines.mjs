// Reads what the constructor and each method of an object write and call on that object, and when they do it.
import { isLogicalAssignment } from './flow.mjs';
import { momentOf } from './moments.mjs';
import { calleeOf, isFunctionNode, keyOf, placeOf, rewrap } from './syntax.mjs';
import { callOf, enclosing, memberOf, writeTo } from './tree.mjs';

/** @import { Instance, Routine } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { Owners } from './instance.mjs' */
/** @import { AnyNode } from './nodes.js' */

/**
 * Whether a write happens on every call of its function.
 * @param {AnyNode} write
 * @param {AnyNode} owner
 */
function isCertain(write, owner) {
  const statement = write.parent;
  const block = statement.parent;
  if (isLogicalAssignment(write) || block !== owner.body || block.type !== 'BlockStatement') return false;
  return block.body.every((other) => other.start >= statement.start || other.type !== 'IfStatement');
}

/**
 * Adds to an object's description what each of its functions writes and calls on it.
 * @param {Constants} constants
 * @param {Instance} instance
 * @param {Owners} owners
 * @param {AnyNode[]} selves The expressions that give the object.
 */
export function routinesOf({ file, tree }, instance, owners, selves) {
  const uses = new Set(selves);
  for (const use of uses) {
    const { parent } = rewrap(use);
    if (parent.type === 'VariableDeclarator' && parent.id.name)
      for (const alias of tree.usesOf(parent.id)) uses.add(alias);
    // In `function () {…}.bind(this)`, the function's `this` is the object.
    const bound = keyOf(parent.callee) === 'bind' && parent.arguments?.[0] === use ? parent.callee?.object : undefined;
    if (isFunctionNode(bound)) for (const self of tree.selvesIn(bound)) uses.add(self);
    // A function that is kept in a field is a method.
    const member = memberOf(use);
    const kept = member && writeTo(member)?.right;
    if (!member || !isFunctionNode(kept) || owners.has(kept)) continue;
    owners.set(kept, keyOf(member) ?? `[${member.start}]`);
    for (const self of tree.selvesIn(kept)) uses.add(self);
  }
  /** @type {Map<AnyNode, Routine>} */
  const routines = new Map([...owners].map(([owner, name]) => [owner, { name, writes: [], calls: [] }]));
  for (const use of uses) {
    const owner = /** @type {AnyNode} */ (enclosing(use, (node) => owners.has(node)));
    const { writes, calls } = /** @type {Routine} */ (routines.get(owner));
    const { parent } = rewrap(use);
    const member = memberOf(use);
    const name = keyOf(member);
    const assigned =
      parent.type === 'CallExpression' && calleeOf(parent) === 'Object.assign' && parent.arguments[0] === rewrap(use);
    const write = assigned ? parent : member && writeTo(member);
    const moment = momentOf(tree, write ?? use, owner, Boolean(owner.async) && owners.get(owner) === undefined);
    if (write)
      writes.push({ field: name, at: placeOf(file, member ?? parent), moment, certain: isCertain(write, owner) });
    if (!member || name === undefined) {
      const isBound = keyOf(parent.callee) === 'bind';
      instance.open ||= !isBound && use.type !== 'Super' && !/^(?:Return|VariableDeclarator|Arrow)/.test(parent.type);
    } else if (use.type === 'Super') calls.push({ name: `super.${name}`, moment }, { name, moment: 'unsure' });
    else {
      // To call what is missing does not define it.
      if (write) instance.members.add(name);
      const handedOut = !write && !callOf(member) && memberOf(member)?.property.name === 'bind';
      calls.push({ name: write ? `set ${name}` : name, moment: handedOut && moment === 'now' ? 'later' : moment });
    }
  }
  instance.routines.push(...routines.values());
  return instance;
}
