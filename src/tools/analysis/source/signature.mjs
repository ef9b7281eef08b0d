// Describes a class or a function: what it takes and what it gives, with all that it has from its base class.
import { isFunction } from '../../../core/seam/shared.mjs';
import { openSignature, platformSignature, signatureOf } from './facts.mjs';
import { classInstance, resultInstance, staticMembersOf } from './instance.mjs';
import { ParameterReader, positionalOfBase, takenByBase } from './parameters.mjs';
import { originsOfBase, originsOfResults, returnsNothing } from './results.mjs';
import { constructorOf, isClassNode, isFunctionNode, placeOf, unwrap } from './syntax.mjs';
import { callOf } from './tree.mjs';

/** @import { Signature, Statics } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, ClassNode, FunctionNode } from './nodes.js' */
/** @import { Base } from './parameters.mjs' */

/**
 * @param {Constants} constants
 * @param {AnyNode | null | undefined} expression What stands after `extends`.
 * @returns {Base | undefined}
 */
function baseOf(constants, expression) {
  if (!expression) return undefined;
  const parent = constants.evaluate(expression);
  const signature = isFunction(parent) ? (signatureOf(parent) ?? platformSignature(parent)) : undefined;
  const at = placeOf(constants.file, expression);
  const { callee, arguments: given } = unwrap(expression);
  const mixin = !signature && callee && signatureOf(constants.evaluate(callee))?.mixin;
  if (!mixin) return { signature, at };
  const { forwards } = mixin;
  const below = baseOf(constants, given[0])?.signature;
  const forwarded = (forwards && below?.taken.filter(({ name }) => !forwards.includes(name))) ?? [];
  const taken = [...mixin.taken, ...forwarded].map((one) => ({ ...one, inSignature: false }));
  const statics = Object.assign(staticsOver(below), mixin.statics);
  return { signature: { ...openSignature(), isClass: true, taken, unreadable: at, statics }, at };
}

/**
 * The statics of a subclass. They inherit from those of its base, which may be assigned later in the same file.
 * @param {Signature | undefined} base
 * @returns {Statics}
 */
const staticsOver = (base) => (base ? Object.create(base.statics) : {});

/**
 * The class that a function gives, if that extends the function's first argument.
 * @param {Constants} constants
 * @param {FunctionNode} fn
 */
function mixinOf(constants, fn) {
  const { tree } = constants;
  const [result, other] = fn.params.length ? tree.resultsOf(fn).map(unwrap) : [];
  const made = result?.name ? tree.declarationOf(result)?.parent : result;
  if (other || !made?.superClass) return undefined;
  const isGiven = tree.declarationOf(unwrap(made.superClass)) === (fn.params[0].left ?? fn.params[0]);
  return isGiven ? signatureOf(constants.evaluate(made)) : undefined;
}

/**
 * A class that was compiled to ES5 gets its base as the argument of the function around it.
 * @param {Constants} constants
 * @param {FunctionNode} fn
 */
function compiledBase(constants, fn) {
  const maker = fn.type === 'FunctionDeclaration' ? fn.parent.parent : undefined;
  const call = isFunctionNode(maker) && callOf(maker);
  if (!call) return undefined;
  // A minifier moves it into the call that links the two.
  const linked = constants.tree
    .usesOf(fn.id)
    .map((use) => (use.parent.arguments?.[0] === use ? use.parent.arguments[1] : undefined))
    .find((second) => second?.name);
  const given = call.arguments.at(0) ?? linked;
  // It may be wrapped in a helper, as a global class is.
  const wrapsGlobal = given?.type === 'CallExpression' && `${given.arguments[0]?.name}` in globalThis;
  return baseOf(constants, wrapsGlobal ? given.arguments[0] : given);
}

/**
 * @param {Constants} constants
 * @param {FunctionNode} fn
 * @returns {Signature}
 */
function functionSignature(constants, fn) {
  const base = compiledBase(constants, fn);
  return Object.assign(new ParameterReader(constants, fn, base).parameters, {
    isClass: false,
    statics: staticsOver(base?.signature),
    staticMembers: base ? undefined : staticMembersOf(constants, fn),
    instance: resultInstance(constants, fn),
    origins: originsOfResults(constants, fn),
    returnsNothing: returnsNothing(constants, fn),
    mixin: mixinOf(constants, fn),
  });
}

/**
 * @param {Constants} constants
 * @param {ClassNode} node
 * @returns {Signature}
 */
function classSignature(constants, node) {
  const base = baseOf(constants, node.superClass);
  const inherited = base?.signature;
  const constructor = constructorOf(node);
  const [ownMembers, baseMembers] = [staticMembersOf(constants, node), base ? inherited?.staticMembers : []];
  const instance = !base || inherited?.instance ? classInstance(constants, node, inherited?.instance) : undefined;
  // A library's class is trusted only where its source shows that no method writes to the object.
  const baseMayWrite = inherited?.instance?.routines.some(({ name, writes }) => name && writes.length) ?? true;
  const baseOrigins = node.superClass && baseMayWrite ? originsOfBase(constants, node.superClass) : [];
  const own = {
    isClass: true,
    statics: staticsOver(inherited),
    staticMembers: ownMembers && baseMembers && [...baseMembers, ...ownMembers],
    instance,
    origins: [...(constructor ? originsOfResults(constants, constructor) : []), ...baseOrigins],
    returnsNothing: false,
  };
  if (constructor) return Object.assign(own, new ParameterReader(constants, constructor, base).parameters);
  if (inherited) return { ...inherited, taken: takenByBase(base, true), positional: positionalOfBase(base), ...own };
  if (base) return { ...openSignature(), forwards: [], unreadable: base.at, ...own };
  return { declaresParameter: false, taken: [], open: false, positional: [], variadic: false, forwards: [], ...own };
}

/**
 * @param {Constants} constants
 * @param {ClassNode | FunctionNode} node
 */
export const readSignature = (constants, node) =>
  isClassNode(node) ? classSignature(constants, node) : functionSignature(constants, node);
