import { calleeOf, isFunctionNode, keyOf, placeOf, rewrap } from './syntax.mjs';
import { callOf, enclosing, memberOf, writeTo } from './tree.mjs';

/** @import { Instance, Moment, Routine } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { Owners } from './instance.mjs' */
/** @import { Syntax } from './syntax.mjs' */

/** These never call back before they return. */
const SCHEDULER = /^(?:set(?:Timeout|Interval|Immediate)|requestAnimationFrame|\w+\.(?:addEventListener|on|once))$/;

/**
 * When a use runs, seen from the function that it is written in.
 * @param {Syntax} use
 * @param {Syntax} owner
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
 * @param {Syntax} write
 * @param {Syntax} owner
 */
function isCertain(write, owner) {
  const { parent: statement, operator = '' } = write;
  if (/^(?:\?\?|\|\||&&)=$/.test(operator) || statement.parent !== owner.body) return false;
  return owner.body.body.every(
    (/** @type {Syntax} */ other) => other.start >= statement.start || other.type !== 'IfStatement',
  );
}

/**
 * Adds to an object's description what each of its functions writes and calls on it.
 * @param {Constants} constants
 * @param {Instance} instance
 * @param {Owners} owners
 * @param {Syntax[]} selves The expressions that give the object.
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
    if (!isFunctionNode(kept) || owners.has(kept)) continue;
    owners.set(kept, keyOf(member) ?? `[${member.start}]`);
    for (const self of tree.selvesIn(kept)) uses.add(self);
  }
  /** @type {Map<Syntax, Routine>} */
  const routines = new Map([...owners].map(([owner, name]) => [owner, { name, writes: [], calls: [] }]));
  for (const use of uses) {
    const owner = enclosing(use, (node) => owners.has(node));
    const { writes, calls } = /** @type {Routine} */ (routines.get(owner));
    const { parent } = rewrap(use);
    const member = memberOf(use);
    const name = member && keyOf(member);
    const moment = momentOf(use, owner);
    const assigned =
      parent.type === 'CallExpression' && calleeOf(parent) === 'Object.assign' && parent.arguments[0] === rewrap(use);
    const write = assigned ? parent : member && writeTo(member);
    if (write)
      writes.push({ field: name, at: placeOf(file, member ?? parent), moment, certain: isCertain(write, owner) });
    if (name === undefined) {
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
