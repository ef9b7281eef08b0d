// Evaluates an object or an array literal, and notes where each of its entries is written.
import { doubts, hasMembers, literals, places } from './facts.mjs';
import { keyOf, placeOf } from './syntax.mjs';

/** @import { Written } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, NodeOf } from './nodes.js' */

/** @param {unknown} value */
export const isText = (value) => typeof value === 'string' || typeof value === 'number';

/**
 * The name of a property or a member, also where a constant gives it.
 * @param {Constants} constants
 * @param {AnyNode} node
 */
export function evaluateKey(constants, node) {
  const written = node.key ?? node.property;
  const key = keyOf(node) ?? (written && constants.evaluate(written));
  return isText(key) ? String(key) : undefined;
}

/**
 * @param {Constants} constants
 * @param {NodeOf<'ArrayExpression'>} node
 */
export function evaluateArray(constants, node) {
  /** @type {unknown[]} */
  const array = [];
  /** @type {Map<string, Written>} */
  const written = new Map();
  places.set(array, written);
  literals.set(array, placeOf(constants.file, node));
  /** @type {(value: unknown, at: Written | undefined) => void} */
  const add = (value, at) => {
    if (at) written.set(String(array.length), at);
    array.push(value);
  };
  for (const element of node.elements) {
    const at = placeOf(constants.file, element ?? node);
    const spread = element?.type === 'SpreadElement' ? constants.evaluate(element.argument) : undefined;
    if (element?.type !== 'SpreadElement')
      add(element ? constants.evaluate(element) : undefined, { key: at, value: at });
    else if (!Array.isArray(spread) || doubts.has(spread)) doubts.set(array, at);
    else spread.forEach((item, index) => add(item, places.get(spread)?.get(String(index))));
  }
  return array;
}

/**
 * @param {Constants} constants
 * @param {NodeOf<'ObjectExpression'>} node
 * @param {(value: AnyNode) => unknown} [evaluate]
 */
export function evaluateObject(constants, node, evaluate = (value) => constants.evaluate(value)) {
  /** @type {Record<string, unknown>} */
  const object = Object.create(null);
  /** @type {Map<string, Written>} */
  const written = new Map();
  places.set(object, written);
  literals.set(object, placeOf(constants.file, node));
  for (const property of node.properties) {
    const spread = property.type === 'SpreadElement' && evaluate(property.argument);
    const key = evaluateKey(constants, property);
    if (hasMembers(spread)) {
      Object.assign(object, spread);
      for (const [name, place] of places.get(spread) ?? []) written.set(name, place);
      const doubt = doubts.get(spread);
      if (doubt) doubts.set(object, doubt);
    } else if (key === undefined || !property.key)
      doubts.set(object, placeOf(constants.file, property.key ?? property));
    // Written plainly, that key sets the prototype instead of a property.
    else if (key !== '__proto__' || property.computed) {
      object[key] = property.kind === 'init' ? evaluate(property.value) : constants.unknown(property);
      written.set(key, { key: placeOf(constants.file, property.key), value: placeOf(constants.file, property.value) });
    }
  }
  return object;
}
