// Reads a function's parameters one by one, as an array of `__deps__` would fill them.
import { placeOf } from './syntax.mjs';
import { isAssumed, mentionsOfField, usageOf } from './usage.mjs';

/** @import { Positional } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, FunctionNode } from './nodes.js' */

/**
 * A function's parameters, without the `this` that TypeScript may declare first.
 * @param {FunctionNode} fn
 */
export const parametersOf = (fn) => fn.params.filter(({ name }) => name !== 'this');

/**
 * The variable or the pattern in a parameter, without its default and its modifiers.
 * @param {AnyNode} parameter
 * @returns {AnyNode}
 */
export const targetOf = (parameter) => {
  const inner = parameter.parameter ?? parameter.left;
  return inner ? targetOf(inner) : parameter;
};

/**
 * The expressions that give a parameter's value: its variable and, for `private store`, `this.store`.
 * @param {Constants} constants
 * @param {AnyNode} parameter
 */
export function usesOfParameter({ tree }, parameter) {
  const target = targetOf(parameter);
  return [...tree.usesOf(target), ...(parameter.parameter ? mentionsOfField(tree, parameter, target.name) : [])];
}

/**
 * Reads one parameter as the dependency itself.
 * @param {Constants} constants
 * @param {AnyNode} parameter
 * @param {number} index
 * @returns {Positional}
 */
export function readPositional(constants, parameter, index) {
  const target = targetOf(parameter);
  const { name: label, start, end } = target;
  const uses = usesOfParameter(constants, parameter);
  const { tested, needed, writes, calls, methods } = usageOf(constants, uses);
  return {
    tested,
    writes,
    calls,
    methods,
    name: String(index),
    label,
    at: placeOf(constants.file, { start, end: label ? start + label.length : end }),
    required: (parameter.parameter ?? parameter) === target && !target.optional,
    // A pattern throws when it is given nothing.
    needed: needed || !label,
    assumed: !label || Boolean(parameter.parameter) || (uses.length > 0 && uses.every(isAssumed)),
    inSignature: true,
    forEffect: label?.startsWith('_') && !uses.length && !parameter.parameter,
    used: !label || label.startsWith('_') || Boolean(parameter.parameter) || uses.length > 0,
  };
}
