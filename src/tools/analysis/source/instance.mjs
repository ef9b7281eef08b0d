// Describes the object that a class or a factory makes: its members, and what its functions do to it.
import { signatureOf } from './facts.mjs';
import { routinesOf } from './routines.mjs';
import { constructorOf, isClassNode, isFunctionNode, keyOf, nameOf, rewrap, unwrap } from './syntax.mjs';
import { isArgument, memberOf, writeTo } from './tree.mjs';

/** @import { Instance } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, ClassNode, FunctionNode, NodeOf } from './nodes.js' */

/** @typedef {Map<AnyNode, string | undefined>} Owners Each function with its member's name; a constructor has none. */

/**
 * Describes an object from the members that it is written with, and from what its functions do with it.
 * @param {Constants} constants
 * @param {(ClassNode['body']['body'][0] | NodeOf<'ObjectExpression'>['properties'][0])[]} written Members of a class, or properties of a literal.
 * @param {Owners} owners Its functions that are not among those.
 * @param {AnyNode[]} [names] The uses of a variable that holds it.
 * @returns {Instance}
 */
function describe(constants, written, owners, names = []) {
  /** @type {Instance} */
  const instance = { members: new Set(), accessors: new Set(), routines: [], open: false };
  for (const member of written) {
    if (member.static || member.type === 'StaticBlock' || member.type === 'TSIndexSignature') continue;
    const name = keyOf(member);
    if (name === undefined) instance.open ||= member.key?.object?.name !== 'Symbol';
    else if (member.kind !== 'constructor') instance.members.add(name);
    if (name && (member.kind === 'set' || member.accessor)) instance.accessors.add(name);
    const ownName =
      (name && member.kind === 'set' ? `set ${name}` : name) ?? `[${member.key?.property?.name ?? member.start}]`;
    if (member.type === 'PropertyDefinition') owners.set(member, undefined);
    if (isFunctionNode(member.value)) owners.set(member.value, member.kind === 'constructor' ? undefined : ownName);
    for (const { parameter } of member.value?.params ?? [])
      if (parameter) instance.members.add(nameOf(parameter.left ?? parameter));
  }
  const selves = [...owners.keys()].flatMap((owner) => constants.tree.selvesIn(owner));
  return routinesOf(constants, instance, owners, [...selves, ...names]);
}

/**
 * The expressions that give a class or a function itself: its names, and `this` in its static blocks.
 * @param {Constants} constants
 * @param {ClassNode | FunctionNode} node
 */
function mentionsOf({ tree }, node) {
  const { parent } = rewrap(node);
  const names = [node.id, parent.type === 'VariableDeclarator' ? parent.id : undefined];
  const blocks = isClassNode(node) ? node.body.body.filter(({ type }) => type === 'StaticBlock') : [];
  return [...names.flatMap((name) => tree.usesOf(name)), ...blocks.flatMap((block) => tree.selvesIn(block))];
}

/**
 * The names of all that a class or a function may have as its own members, where that can be told.
 * @param {Constants} constants
 * @param {ClassNode | FunctionNode} node
 */
export function staticMembersOf(constants, node) {
  const declared = isClassNode(node) ? node.body.body.filter((member) => member.static) : [];
  const selves = declared.flatMap((member) =>
    constants.tree.selvesIn(isFunctionNode(member.value) ? member.value : member),
  );
  const mentions = [...mentionsOf(constants, node), ...selves];
  if (isArgument(node) || mentions.some(isArgument)) return undefined;
  const assigned = mentions.flatMap((use) => memberOf(use) ?? []).filter(writeTo);
  const names = [...declared, ...assigned].map(keyOf);
  return names.every((name) => name !== undefined) ? names : undefined;
}

/**
 * The methods that are assigned to the prototype after the declaration.
 * @param {Constants} constants
 * @param {ClassNode | FunctionNode} node
 * @returns {Map<AnyNode, string> | undefined} Nothing when it may get members in a way that cannot be followed.
 */
function addedMembers(constants, node) {
  if (rewrap(node).parent.arguments) return undefined;
  /** @type {Map<AnyNode, string>} */
  const added = new Map();
  for (const use of mentionsOf(constants, node)) {
    const member = memberOf(use);
    if (!member && isArgument(use)) return undefined;
    if (!member || keyOf(member) !== 'prototype') continue;
    const method = memberOf(member);
    const name = keyOf(method);
    if (!method || name === undefined) return undefined;
    const value = writeTo(method)?.right;
    if (value) added.set(unwrap(value), name);
  }
  return node.decorators?.length ? undefined : added;
}

/**
 * @param {Instance} own
 * @param {Map<AnyNode, string>} added
 * @param {Instance} [base]
 * @returns {Instance}
 */
function combine(own, added, base) {
  const defined = new Set(own.routines.map(({ name }) => name));
  // A method that is overridden runs only where `super` names it.
  const inherited = (base?.routines ?? []).map((routine) =>
    routine.name && defined.has(routine.name) ? { ...routine, name: `super.${routine.name}` } : routine,
  );
  return {
    members: new Set([...(base?.members ?? []), ...own.members, ...added.values()]),
    accessors: new Set([...(base?.accessors ?? []), ...own.accessors]),
    routines: [...inherited, ...own.routines],
    open: own.open || Boolean(base?.open),
  };
}

/**
 * What `new` makes of a class, where that can be told.
 * @param {Constants} constants
 * @param {ClassNode} node
 * @param {Instance} [base]
 */
export function classInstance(constants, node, base) {
  const constructor = constructorOf(node);
  const swapped = constructor && constants.tree.resultsOf(constructor).some(({ type }) => type !== 'ThisExpression');
  const added = !swapped && addedMembers(constants, node);
  return added ? combine(describe(constants, node.body.body, new Map(added)), added, base) : undefined;
}

/**
 * The object that a function is sure to make: its one result, or its `this` where it has no result.
 * @param {Constants} constants
 * @param {FunctionNode} fn
 * @returns {Instance | undefined}
 */
export function resultInstance(constants, fn) {
  const { tree } = constants;
  const [result, other] = tree.resultsOf(fn).map(unwrap);
  if (other || fn.generator) return undefined;
  /** @type {Owners} */
  const owners = new Map([[fn, undefined]]);
  if (!result || result.type === 'ThisExpression') {
    const added = tree.selvesIn(fn).length > 0 && addedMembers(constants, fn);
    return added ? combine(describe(constants, [], new Map([...owners, ...added])), added) : undefined;
  }
  if (result.type === 'NewExpression') {
    const made = signatureOf(constants.evaluate(result.callee));
    return made?.isClass ? made.instance : undefined;
  }
  if (result.type === 'ObjectExpression') return describe(constants, result.properties, new Map());
  const variable = tree.declarationOf(result);
  const isLocal = variable && variable.start > fn.start && variable.end < fn.end && variable.parent.id === variable;
  const literal = isLocal ? unwrap(variable.parent.init) : undefined;
  if (literal?.type !== 'ObjectExpression') return undefined;
  const uses = tree.usesOf(variable);
  return uses.some(writeTo) ? undefined : describe(constants, literal.properties, owners, uses);
}
