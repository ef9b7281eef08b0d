// Reads what the constructor and each method of an object write and call on that object, and when they do it.
import { calleeOf, isFunctionNode, keyOf, placeOf, rewrap } from './syntax.mjs';
import { callOf, enclosing, memberOf, writeTo } from './tree.mjs';

/** @import { Instance, Moment, Routine } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { Owners } from './instance.mjs' */
/** @import { AnyNode } from './nodes.js' */

/** These never call back before they return. */
const SCHEDULER = /^(?:set(?:Timeout|Interval|Immediate)|requestAnimationFrame|\w+\.(?:addEventListener|on|once))$/;

/**
 * When a use runs, seen from the function that it is written in.
 * @param {AnyNode} use
 * @param {AnyNode} owner
 * @returns {Moment}
 */
function momentOf(use, owner) {
  /** @type {Moment} */
  let moment = 'now';
  for (let node = use; node !== owner; node = node.parent) {
    if (!isFunctionNode(node)) continue;
    const { parent } = rewrap(node);
    if (parent.type === 'CallExpression' && SCHEDULER.test(calleeOf(parent))) return 'later';
    moment = 'unsure';
  }
  return moment;
}

/**
 * Whether a write happens on every call of its function.
 * @param {AnyNode} write
 * @param {AnyNode} owner
 */
function isCertain(write, owner) {
  const { parent: statement, operator = '' } = write;
  const block = statement.parent;
  if (/^(?:\?\?|\|\||&&)=$/.test(operator) || block !== owner.body || block.type !== 'BlockStatement') return false;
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
    const moment = momentOf(use, owner);
    const assigned =
      parent.type === 'CallExpression' && calleeOf(parent) === 'Object.assign' && parent.arguments[0] === rewrap(use);
    const write = assigned ? parent : member && writeTo(member);
    if (write)
      writes.push({ field: name, at: placeOf(file, member ?? parent), moment, certain: isCertain(write, owner) });
    if (!member || name === undefined) {
      const bound = parent.callee?.property?.name === 'bind';
      instance.open ||= !bound && use.type !== 'Super' && !/^(?:Return|VariableDeclarator|Arrow)/.test(parent.type);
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
